package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import java.util.function.BiPredicate;
import java.util.function.Consumer;
import java.util.function.IntSupplier;
import javax.net.ssl.SSLContext;

/** A SIP user agent on plain sockets, or on a {@link Socketless} network. It sorts what arrives by Call-ID, and answers requests by itself. */
public final class SipAgent implements AutoCloseable {

    private interface Writer {
        void write(byte[] message) throws IOException;
    }

    /** A network without sockets. */
    public interface Socketless {
        /** Gives the receiver each message for that port, with the way back, until the result is closed. */
        Closeable listen(int port, BiConsumer<Message, Consumer<String>> receiver);

        void send(int port, Message request, Consumer<String> back);
    }

    private final String transport;
    private final InetAddress address;
    private final List<Closeable> sockets = new CopyOnWriteArrayList<>();
    private final List<Thread> readers = new CopyOnWriteArrayList<>();
    private final Map<String, Call> calls = new ConcurrentHashMap<>();
    private final Call strays = new Call(this, "stray-messages", "", "");
    private final CompletableFuture<Void> disconnected = new CompletableFuture<>();
    private volatile IntSupplier copies = () -> 1;
    private volatile BiPredicate<Message, Consumer<String>> interceptor = (message, back) -> false;
    private volatile int serverPort;
    private Writer toServer;
    private int port;

    private SipAgent(String transport, InetAddress address) {
        this.transport = transport;
        this.address = address;
    }

    public static SipAgent udp(Installation server) {
        return udp(server, server.loopback());
    }

    /** Sends from this loopback address. */
    public static SipAgent udp(Installation server, String source) {
        return udp(server, source, Ports.next());
    }

    public static SipAgent udp(Installation server, String source, int port) {
        return udp(server.sipPort(), source, port);
    }

    public static SipAgent udp(UdpBalancer balancer) {
        return udp(balancer.port(), "127.0.0.1", Ports.next());
    }

    /** A next hop on this loopback address, which only answers. */
    public static SipAgent hop(String address, int port) {
        return udp(0, address, port);
    }

    private static SipAgent udp(int serverPort, String source, int port) {
        return Unchecked.get(() -> {
            SipAgent agent = new SipAgent("UDP", InetAddress.getByName(source));
            DatagramSocket socket = new DatagramSocket(port, agent.address);
            socket.setReceiveBufferSize(4 << 20);
            agent.port = socket.getLocalPort();
            agent.serverPort = serverPort;
            agent.toServer = bytes -> agent.send(
                    socket, bytes, new InetSocketAddress(source.contains(":") ? "::1" : "127.0.0.1", agent.serverPort));
            agent.serve(socket, () -> {
                DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
                socket.receive(packet);
                Message message = Message.read(new ByteArrayInputStream(packet.getData(), 0, packet.getLength()))
                        .orElseThrow();
                for (int left = agent.copies.getAsInt(); left > 0; left--) {
                    agent.arrived(message, bytes -> agent.send(socket, bytes, packet.getSocketAddress()));
                }
            });
            return agent;
        });
    }

    public static SipAgent tcp(Installation server) {
        return connected("TCP", Unchecked.get(() -> new Socket(server.loopback(), server.sipPort())));
    }

    public static SipAgent tls(Installation server) {
        SSLContext context = Certificates.context(server, Optional.empty());
        return connected(
                "TLS",
                Unchecked.get(() -> context.getSocketFactory().createSocket(server.loopback(), server.sipsPort())));
    }

    public static SipAgent over(String transport, Installation server) {
        return switch (transport) {
            case "UDP" -> udp(server);
            case "TCP" -> tcp(server);
            default -> tls(server);
        };
    }

    /** The transport is only what its Via says. */
    public static SipAgent on(Socketless network, String transport, int port, int serverPort) {
        SipAgent agent = new SipAgent(transport, InetAddress.getLoopbackAddress());
        agent.port = port;
        agent.toServer = bytes -> network.send(
                serverPort,
                Message.of(bytes),
                response -> agent.arrived(Message.of(response.getBytes(UTF_8)), unanswered -> {}));
        agent.sockets.add(network.listen(
                port, (message, back) -> agent.arrived(message, bytes -> back.accept(new String(bytes, UTF_8)))));
        return agent;
    }

    private static SipAgent connected(String transport, Socket socket) {
        SipAgent agent = new SipAgent(transport, socket.getLocalAddress());
        agent.port = socket.getLocalPort();
        agent.toServer = Unchecked.get(() -> agent.serve(socket));
        return agent;
    }

    /** Also accepts connections, on the same port number. */
    public SipAgent accepting(javax.net.ServerSocketFactory factory) {
        ServerSocket listener = Unchecked.get(() -> factory.createServerSocket(port, 16, address));
        serve(listener, () -> serve(listener.accept()));
        return this;
    }

    /** From now on, its requests over UDP go to this port. */
    public void turnTo(int otherPort) {
        serverPort = otherPort;
    }

    /** From now on, each datagram in either direction arrives as often as this says. */
    public void disturb(IntSupplier copiesOfEach) {
        copies = copiesOfEach;
    }

    /** Sees each message first, with the way back, and says whether it has dealt with it. */
    void intercept(BiPredicate<Message, Consumer<String>> first) {
        interceptor = first;
    }

    public Call call(String from, String to) {
        return call(UUID.randomUUID().toString(), from, to);
    }

    public Call call(String id, String from, String to) {
        return calls.computeIfAbsent(id, key -> new Call(this, id, from, to));
    }

    /** Receives what belongs to none of this agent's calls. */
    public Call strays() {
        return strays;
    }

    public String transport() {
        return transport;
    }

    public String hostPort() {
        return (address instanceof Inet6Address ? "[::1]" : address.getHostAddress()) + ":" + port;
    }

    public int port() {
        return port;
    }

    public void write(String text) {
        Unchecked.run(() -> toServer.write(text.getBytes(UTF_8)));
    }

    public void awaitDisconnection() {
        disconnected.orTimeout(30, TimeUnit.SECONDS).join();
    }

    /** A port is free only when the thread that was reading from it has noticed. */
    @Override
    public void close() {
        sockets.forEach(socket -> Unchecked.run(socket::close));
        readers.forEach(reader -> Unchecked.run(() -> reader.join(5000)));
    }

    private void send(DatagramSocket socket, byte[] bytes, SocketAddress target) throws IOException {
        for (int left = copies.getAsInt(); left > 0; left--) {
            socket.send(new DatagramPacket(bytes, bytes.length, target));
        }
    }

    private Writer serve(Socket socket) throws IOException {
        socket.setTcpNoDelay(true);
        InputStream in = new BufferedInputStream(socket.getInputStream());
        Writer writer = socket.getOutputStream()::write;
        serve(socket, () -> arrived(Message.read(in).orElseThrow(EOFException::new), writer));
        return writer;
    }

    private void serve(Closeable socket, Unchecked.Action step) {
        sockets.add(socket);
        Thread thread = new Thread(() -> {
            try {
                while (true) {
                    step.run();
                }
            } catch (Exception closed) {
                disconnected.complete(null);
            }
        });
        thread.setDaemon(true);
        readers.add(thread);
        thread.start();
    }

    private void arrived(Message message, Writer back) {
        Consumer<String> reply = text -> Unchecked.run(() -> back.write(text.getBytes(UTF_8)));
        if (!interceptor.test(message, reply)) {
            calls.getOrDefault(message.header("Call-ID"), strays).arrived(message, reply);
        }
    }
}
