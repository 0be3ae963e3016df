package dev.portfolio.internal.worker.wire;

import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.SocketChannel;

/** Frames, each after its length, on a blocking socket. One thread may read while any others write. */
public final class Channel implements Closeable {
    /** The JDK copies each transfer through a native buffer that it keeps, so transfers stay small. */
    private static final int CHUNK = 1 << 16;

    private final SocketChannel socket;

    public Channel(SocketChannel socket) {
        this.socket = socket;
    }

    public synchronized void write(byte[] frame) throws IOException {
        int sent = Math.min(frame.length, CHUNK);
        writeFully(ByteBuffer.allocate(Integer.BYTES + sent)
                .putInt(frame.length)
                .put(frame, 0, sent)
                .flip());
        for (; sent < frame.length; sent += CHUNK) {
            writeFully(ByteBuffer.wrap(frame, sent, Math.min(CHUNK, frame.length - sent)));
        }
    }

    /** Returns the next frame, or throws {@link EOFException} once the other end has closed. */
    public byte[] read() throws IOException {
        return readFully(ByteBuffer.wrap(readFully(Integer.BYTES)).getInt());
    }

    @Override
    public void close() throws IOException {
        socket.close();
    }

    private void writeFully(ByteBuffer bytes) throws IOException {
        while (bytes.hasRemaining()) {
            socket.write(bytes);
        }
    }

    private byte[] readFully(int length) throws IOException {
        byte[] bytes = new byte[length];
        int received = 0;
        while (received < length) {
            int count = socket.read(ByteBuffer.wrap(bytes, received, Math.min(CHUNK, length - received)));
            if (count < 0) {
                throw new EOFException();
            }
            received += count;
        }
        return bytes;
    }
}
