package dev.portfolio.internal.server.http;

import dev.portfolio.internal.model.InputException;
import dev.portfolio.internal.model.io.text.TextFiles;
import dev.portfolio.internal.server.messages.Refusal;
import jakarta.servlet.MultipartConfigElement;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.Part;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import org.eclipse.jetty.ee10.servlet.ServletContextRequest;
import org.eclipse.jetty.server.Request;

/** The parts of a multipart request. They are held in memory, so an upload leaves no file behind and needs no disk. */
record Upload(List<Field> fields) {

    /** One part. Its file name is only ever text to show, and is empty if it has none. */
    record Field(String name, String fileName, byte[] content) {
        String text() {
            return TextFiles.decode(content).strip();
        }
    }

    static Upload read(HttpServletRequest request, int limit) {
        if (request.getContentLengthLong() > limit) {
            throw tooLarge("The upload", limit);
        }
        if (!String.valueOf(request.getContentType()).toLowerCase(Locale.ROOT).startsWith("multipart/form-data")) {
            throw new InputException("A job is submitted as multipart/form-data, as by curl -F model=@plan.nl.");
        }
        request.setAttribute(
                ServletContextRequest.MULTIPART_CONFIG_ELEMENT, new MultipartConfigElement("", -1, limit, limit));
        try {
            List<Field> fields = new ArrayList<>();
            for (Part part : request.getParts()) {
                try (InputStream in = part.getInputStream()) {
                    fields.add(new Field(
                            String.valueOf(part.getName()),
                            Objects.requireNonNullElse(part.getSubmittedFileName(), ""),
                            in.readAllBytes()));
                }
            }
            return new Upload(fields);
        } catch (IOException | ServletException | RuntimeException e) {
            if (Request.getContentBytesRead(ServletContextRequest.getServletContextRequest(request)) > limit) {
                throw tooLarge("The upload", limit);
            }
            throw new InputException(
                    "The multipart request is malformed or cut short. Send each file as a part with a file name.", e);
        }
    }

    static Refusal tooLarge(String what, int limit) {
        return new Refusal(
                413,
                what + " is larger than this daemon's limit of " + limit
                        + " bytes. The operator can raise that with --max-upload.");
    }

    Optional<Field> field(String name) {
        List<Field> found =
                fields.stream().filter(field -> field.name().equals(name)).toList();
        if (found.size() > 1) {
            throw new InputException("The field " + name + " is given " + found.size() + " times. Give it once.");
        }
        return found.stream().findFirst();
    }

    /** A field's text. An empty field, as forms send them, counts as absent. */
    Optional<String> text(String name) {
        return field(name).map(Field::text).filter(text -> !text.isEmpty());
    }
}
