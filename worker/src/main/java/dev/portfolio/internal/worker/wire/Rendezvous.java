package dev.portfolio.internal.worker.wire;

import java.io.IOException;
import java.net.StandardProtocolFamily;
import java.net.UnixDomainSocketAddress;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Where one worker meets its coordinator: a Unix domain socket in a folder that only the user can enter. Both ends remove
 * the folder at the first chance, so that nothing stays behind whichever of them is killed.
 */
public final class Rendezvous implements AutoCloseable {
    private final Path socket;
    private final ServerSocketChannel server;

    private Rendezvous(Path socket, ServerSocketChannel server) {
        this.socket = socket;
        this.server = server;
    }

    public static Rendezvous open() throws IOException {
        try {
            return openIn(Path.of(System.getProperty("java.io.tmpdir")));
        } catch (IOException e) {
            // The path of a socket is limited to about 100 bytes.
            return openIn(Path.of("/tmp"));
        }
    }

    /** The worker's side. */
    static Channel connect(Path socket) throws IOException {
        try {
            return new Channel(SocketChannel.open(UnixDomainSocketAddress.of(socket)));
        } finally {
            remove(socket);
        }
    }

    public Path socket() {
        return socket;
    }

    /** Waits for the worker, or for {@link #close} on another thread. */
    public Channel accept() throws IOException {
        try {
            return new Channel(server.accept());
        } finally {
            close();
        }
    }

    @Override
    public void close() {
        try {
            server.close();
        } catch (IOException e) {
            // Nothing was written to it, and the files must go either way.
        }
        remove(socket);
    }

    private static Rendezvous openIn(Path temporary) throws IOException {
        // Files.createTempDirectory would spend tens of milliseconds seeding. Creation fails if the name is taken.
        String name =
                "portfolio-" + Long.toHexString(ThreadLocalRandom.current().nextLong());
        Path folder = temporary.toAbsolutePath().resolve(name);
        if (folder.getFileSystem().supportedFileAttributeViews().contains("posix")) {
            Files.createDirectory(
                    folder, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString("rwx------")));
        } else {
            Files.createDirectory(folder);
        }
        Rendezvous rendezvous =
                new Rendezvous(folder.resolve("socket"), ServerSocketChannel.open(StandardProtocolFamily.UNIX));
        try {
            rendezvous.server.bind(UnixDomainSocketAddress.of(rendezvous.socket));
            return rendezvous;
        } catch (IOException e) {
            rendezvous.close();
            throw e;
        }
    }

    private static void remove(Path socket) {
        try {
            Files.deleteIfExists(socket);
            Files.deleteIfExists(socket.getParent());
        } catch (IOException e) {
            // The other end is removing them too.
        }
    }
}
