package dev.portfolio.internal.model.io.text;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.portfolio.internal.model.InputException;
import java.io.ByteArrayOutputStream;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.Charset;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/** Reads files as people save them, and writes files so that nobody sees half of one. */
public final class TextFiles {
    private static final int PIECE = 1 << 16;

    private TextFiles() {}

    /** Reads and {@linkplain #decode decodes} a file, which may be gzipped. */
    public static String read(Path file) {
        return decode(Gzip.unpack(file.toString(), readBytes(file)));
    }

    /** Reads a file or a pipe of at most {@link Limits#BYTES}. Text with a NUL byte is refused before it is held in memory. */
    public static byte[] readBytes(Path file) {
        if (Files.isDirectory(file)) {
            throw new InputException(file + " is a folder. Name a file.");
        }
        try (InputStream in = Files.newInputStream(file)) {
            boolean regular = Files.isRegularFile(file);
            Limits.requireBytes(file.toString(), regular ? Files.size(file) : 0);
            NulCheck check = new NulCheck(file.toString());
            ByteArrayOutputStream piped = new ByteArrayOutputStream();
            byte[] piece = new byte[PIECE];
            for (int length; (length = in.readNBytes(piece, 0, PIECE)) > 0; ) {
                check.accept(piece, length);
                if (!regular) {
                    Limits.requireBytes(file.toString(), (long) piped.size() + length);
                    piped.write(piece, 0, length);
                }
            }
            return regular ? Files.readAllBytes(file) : piped.toByteArray();
        } catch (IOException e) {
            throw new InputException("Cannot read " + file + ": " + reason(e) + ". Check the path.", e);
        }
    }

    /**
     * Decodes UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, and else Windows-1252. Every line end becomes
     * a line feed.
     */
    public static String decode(byte[] bytes) {
        Charset wide = wideCharset(bytes);
        String text = wide == null ? decodeNarrow(bytes) : new String(bytes, wide);
        return (text.startsWith("\uFEFF") ? text.substring(1) : text)
                .replace("\r\n", "\n")
                .replace('\r', '\n');
    }

    /** Replaces a file by UTF-8 text, in one step. */
    public static void write(Path file, CharSequence text) {
        write(file, text.toString().getBytes(UTF_8));
    }

    /** Replaces a file in one step. A link is followed, and a device or a pipe is written to. */
    public static void write(Path file, byte[] bytes) {
        try {
            if (isSpecial(file)) {
                try (OutputStream out = Files.newOutputStream(file, StandardOpenOption.WRITE)) {
                    out.write(bytes);
                }
                return;
            }
            Path target = target(file);
            Path draft = createDraft(target);
            // Unlike a channel, this stream survives an interrupt, which is when a last result gets written.
            try (FileOutputStream out = new FileOutputStream(draft.toFile())) {
                out.write(bytes);
                out.getFD().sync();
                Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
            } finally {
                Files.deleteIfExists(draft);
            }
        } catch (IOException e) {
            throw unwritable(file, e);
        }
    }

    /** Fails now if {@link #write} would fail later. It leaves the file as it is. */
    public static void requireWritable(Path file) {
        try {
            if (!isSpecial(file)) {
                Files.delete(createDraft(target(file)));
            }
        } catch (IOException e) {
            throw unwritable(file, e);
        }
    }

    /** Recognises UTF-16 and UTF-32 by their mark, or by the zero bytes of a first character in ASCII. */
    public static @Nullable Charset wideCharset(byte[] bytes) {
        if (bytes.length < 2) {
            return null;
        }
        boolean little = (bytes[0] == (byte) 0xFF && bytes[1] == (byte) 0xFE) || (bytes[0] != 0 && bytes[1] == 0);
        boolean big = (bytes[0] == (byte) 0xFE && bytes[1] == (byte) 0xFF) || (bytes[0] == 0 && bytes[1] != 0);
        if (bytes.length >= 4 && little && bytes[2] == 0 && bytes[3] == 0) {
            return Charset.forName("UTF-32LE");
        } else if (bytes.length >= 4 && bytes[0] == 0 && bytes[1] == 0 && bytes[3] != 0) {
            return Charset.forName("UTF-32BE");
        }
        return little ? UTF_16LE : big ? UTF_16BE : null;
    }

    /** Standard output counts as one even when it has been sent to a file. */
    public static boolean isDevice(Path file) {
        return file.toString().matches("/dev/(std|fd/).*") || isSpecial(file);
    }

    public static boolean isSame(Path one, Path other) {
        try {
            return Files.isSameFile(one, other);
        } catch (IOException notBothThere) {
            return one.toAbsolutePath()
                    .normalize()
                    .equals(other.toAbsolutePath().normalize());
        }
    }

    private static String decodeNarrow(byte[] bytes) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException notUtf8) {
            return new String(bytes, Charset.forName("windows-1252"));
        }
    }

    private static boolean isSpecial(Path file) {
        return Files.exists(file) && !Files.isRegularFile(file) && !Files.isDirectory(file);
    }

    private static Path target(Path file) throws IOException {
        if (Files.isDirectory(file)) {
            throw new IOException("it is a folder");
        }
        return Files.exists(file) ? file.toRealPath() : file.toAbsolutePath();
    }

    /** Not a temporary file of the JDK's, which only its owner may read. */
    private static Path createDraft(Path target) throws IOException {
        String unique = Long.toHexString(ThreadLocalRandom.current().nextLong());
        return Files.createFile(target.resolveSibling(".portfolio-" + unique + ".tmp"));
    }

    private static InputException unwritable(Path file, IOException e) {
        return new InputException(
                "Cannot write " + file + ": " + reason(e) + ". Name a file in a folder that you can write to.", e);
    }

    private static String reason(IOException e) {
        if (e instanceof NoSuchFileException) {
            return "no such file or folder";
        } else if (e instanceof AccessDeniedException) {
            return "permission denied";
        }
        return String.valueOf(e instanceof FileSystemException failure ? failure.getReason() : e.getMessage());
    }
}
