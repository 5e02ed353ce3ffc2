package mcx.gms.sip.media;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.ClosedChannelException;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.List;
import java.util.logging.Level;
import java.util.logging.Logger;

/** A thread that waits for datagrams on many sockets. */
final class SocketReader {
    private static final Logger LOG = Logger.getLogger(SocketReader.class.getName());

    private final Selector selector;
    private final Thread thread = new Thread(this::run, "gms-media");
    private volatile boolean running = true;

    SocketReader() {
        try {
            selector = Selector.open();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        thread.start();
    }

    /** @param read takes what has come, but not so much that other sockets starve */
    void watch(DatagramChannel socket, Runnable read) {
        try {
            socket.register(selector, SelectionKey.OP_READ, read);
        } catch (ClosedChannelException e) {
            throw new UncheckedIOException(e);
        }
        wake();
    }

    /** A closed socket keeps its port until this thread has noticed. */
    void wake() {
        selector.wakeup();
    }

    void stop() {
        running = false;
        wake();
        try {
            thread.join(2000);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    private void run() {
        try (selector) {
            while (running) {
                selector.select(SocketReader::serve);
            }
            List.copyOf(selector.keys()).forEach(key -> Datagrams.close((DatagramChannel) key.channel()));
        } catch (IOException e) {
            LOG.log(Level.SEVERE, "Media can no longer be read", e);
        }
    }

    private static void serve(SelectionKey key) {
        try {
            ((Runnable) key.attachment()).run();
        } catch (RuntimeException e) {
            LOG.log(Level.SEVERE, "A media packet could not be handled", e);
        }
    }
}
