package io.volstream.publisher.http;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.MultiPart;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.util.BufferUtil;
import org.jspecify.annotations.Nullable;

/** Splits a body that is in memory into the texts of a multipart form. */
final class FormParts extends MultiPart.AbstractPartsListener {
    private final ByteArrayOutputStream content = new ByteArrayOutputStream();
    private final Map<String, String> parts = new HashMap<>();
    private final List<String> known;
    private boolean complete;
    private @Nullable String fault;

    private FormParts(List<String> known) {
        this.known = known;
    }

    /** Returns each part by its name. A body that is no such form is the first of the known parts. */
    static Map<String, String> read(@Nullable String contentType, byte[] body, List<String> known) {
        if (contentType == null || !contentType.toLowerCase(Locale.ROOT).startsWith("multipart/form-data")) {
            return Map.of(known.get(0), new String(body, StandardCharsets.UTF_8));
        }
        String boundary = MultiPart.extractBoundary(contentType);
        if (boundary == null || boundary.isEmpty()) {
            throw HttpFailure.badRequest("the form's Content-Type names no boundary");
        }
        FormParts form = new FormParts(known);
        new MultiPart.Parser(boundary, form).parse(Content.Chunk.from(ByteBuffer.wrap(body), true));
        if (form.fault != null || !form.complete) {
            throw HttpFailure.badRequest(form.fault != null ? form.fault : "the form is damaged or cut short");
        }
        return form.parts;
    }

    @Override
    public void onPartContent(Content.Chunk chunk) {
        content.writeBytes(BufferUtil.toArray(chunk.getByteBuffer().slice()));
    }

    @Override
    public void onPart(@Nullable String name, @Nullable String fileName, HttpFields headers) {
        if (name == null || !known.contains(name)) {
            fault = "unknown part '" + name + "'; this route takes " + String.join(", ", known);
        } else if (parts.put(name, content.toString(StandardCharsets.UTF_8)) != null) {
            fault = "the part '" + name + "' is given more than once";
        }
        content.reset();
    }

    @Override
    public void onComplete() {
        complete = true;
    }
}
