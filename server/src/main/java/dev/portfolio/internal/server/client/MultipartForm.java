package dev.portfolio.internal.server.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.UUID;

/** The body of a multipart request. */
public final class MultipartForm {
    private final String boundary = "portfolio-" + UUID.randomUUID();
    private final ByteArrayOutputStream parts = new ByteArrayOutputStream();

    public MultipartForm text(String field, String value) {
        return part("name=\"" + field + "\"", value.getBytes(UTF_8));
    }

    public MultipartForm file(String field, String fileName, byte[] content) {
        return part("name=\"" + field + "\"; filename=\"" + fileName.replaceAll("[\"\\\\\r\n]", "_") + "\"", content);
    }

    private MultipartForm part(String disposition, byte[] content) {
        parts.writeBytes(
                ("--" + boundary + "\r\nContent-Disposition: form-data; " + disposition + "\r\n\r\n").getBytes(UTF_8));
        parts.writeBytes(content);
        parts.writeBytes("\r\n".getBytes(UTF_8));
        return this;
    }

    public String contentType() {
        return "multipart/form-data; boundary=" + boundary;
    }

    public byte[] bytes() {
        ByteArrayOutputStream body = new ByteArrayOutputStream();
        body.writeBytes(parts.toByteArray());
        body.writeBytes(("--" + boundary + "--\r\n").getBytes(UTF_8));
        return body.toByteArray();
    }
}
