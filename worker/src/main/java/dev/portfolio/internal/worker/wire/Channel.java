package dev.portfolio.internal.worker.wire;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;
import java.util.List;

/** Frames, each after its length, on a blocking socket. One thread may read while any others write. */
public final class Channel implements Closeable {
    /** The JDK copies each transfer through a native buffer that it keeps, so transfers stay small. */
    private static final int CHUNK = 1 << 16;

    private final SocketChannel socket;

    /** What has been read ahead. Small frames that come in a burst then cost one system call together. */
    private final ByteBuffer ahead = ByteBuffer.allocate(CHUNK).limit(0);

    public Channel(SocketChannel socket) {
        this.socket = socket;
    }

    public void write(byte[] frame) throws IOException {
        write(List.of(frame));
    }

    /** Small frames leave together. */
    public synchronized void write(List<byte[]> frames) throws IOException {
        long size = frames.stream()
                .mapToLong(frame -> (long) Integer.BYTES + frame.length)
                .sum();
        ByteBuffer chunk = ByteBuffer.allocate((int) Math.min(size, CHUNK));
        for (byte[] frame : frames) {
            put(ByteBuffer.allocate(Integer.BYTES).putInt(frame.length).array(), chunk);
            put(frame, chunk);
        }
        send(chunk);
    }

    /** Returns the next frame, or throws {@link EOFException} once the other end has closed. */
    public byte[] read() throws IOException {
        return readFully(ByteBuffer.wrap(readFully(Integer.BYTES)).getInt());
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private void put(byte[] bytes, ByteBuffer chunk) throws IOException {
        for (int done = 0; done < bytes.length; ) {
            if (!chunk.hasRemaining()) {
                send(chunk);
            }
            int count = Math.min(chunk.remaining(), bytes.length - done);
            chunk.put(bytes, done, count);
            done += count;
        }
    }

    private void send(ByteBuffer chunk) throws IOException {
        chunk.flip();
        while (chunk.hasRemaining()) {
            socket.write(chunk);
        }
        chunk.clear();
    }

    private byte[] readFully(int length) throws IOException {
        byte[] bytes = new byte[length];
        for (int done = 0; done < length; ) {
            if (!ahead.hasRemaining()) {
                int read = socket.read(ahead.clear());
                ahead.flip();
                if (read < 0) {
                    throw new EOFException();
                }
            }
            int count = Math.min(ahead.remaining(), length - done);
            ahead.get(bytes, done, count);
            done += count;
        }
        return bytes;
    }
}
