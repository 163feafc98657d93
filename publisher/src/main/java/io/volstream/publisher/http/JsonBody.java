package io.volstream.publisher.http;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;

/** Parses a request's body. */
final class JsonBody {
    static final int MAX_BYTES = 1 << 20;

    private static final JsonMapper MAPPER = JsonMapper.builder()
            .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .build();

    private JsonBody() {}

    static JsonField read(byte[] body) {
        try {
            return new JsonField("", MAPPER.readTree(body));
        } catch (JacksonException e) {
            JsonLocation at = e.getLocation();
            throw HttpFailure.badRequest("the body is not JSON"
                    + (at == null ? "" : " at line " + at.getLineNr() + ", column " + at.getColumnNr()) + ": "
                    + String.valueOf(e.getOriginalMessage()).replaceFirst("(?s) \\([^(]*`.*", ""));
        } catch (IOException e) {
            throw HttpFailure.badRequest("the body could not be read to its end");
        }
    }
}
