package io.volstream.publisher.http;

/**
 * What a {@link TextRoute} answers.
 *
 * @param status the HTTP status
 * @param contentType the body's media type
 * @param body the body, which is sent as UTF-8
 */
public record Reply(int status, String contentType, String body) {
    /** Returns a reply of plain text. */
    public static Reply text(int status, String body) {
        return new Reply(status, "text/plain; charset=utf-8", body);
    }

    static Reply csv(String body) {
        return new Reply(200, "text/csv; charset=utf-8", body);
    }
}
