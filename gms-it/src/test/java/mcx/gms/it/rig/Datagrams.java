package mcx.gms.it.rig;

import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;

/** A bare UDP socket towards a server, for tests that write every byte themselves. It answers nothing by itself. */
public final class Datagrams implements AutoCloseable {

    private final DatagramSocket socket =
            Unchecked.get(() -> new DatagramSocket(Ports.next(), InetAddress.getLoopbackAddress()));
    private final List<Message> passedOver = new ArrayList<>();
    private final int serverPort;

    public Datagrams(Installation server) {
        serverPort = server.sipPort();
        Unchecked.run(() -> socket.setSoTimeout(15_000));
    }

    public String hostPort() {
        return "127.0.0.1:" + socket.getLocalPort();
    }

    /** A Via that leads here, with this after the magic cookie. */
    public String via(String branch) {
        return "SIP/2.0/UDP " + hostPort() + ";branch=z9hG4bK" + branch;
    }

    public void send(byte[] message) {
        Unchecked.run(() ->
                socket.send(new DatagramPacket(message, message.length, InetAddress.getLoopbackAddress(), serverPort)));
    }

    /** The next final response. */
    public Message response() {
        return next(message -> message.isResponse() && message.status() >= 200);
    }

    /** The first such message that has not been taken yet. */
    public Message next(Predicate<Message> wanted) {
        while (true) {
            Optional<Message> found = passedOver.stream().filter(wanted).findFirst();
            if (found.isPresent()) {
                passedOver.remove(found.get());
                return found.get();
            }
            DatagramPacket packet = new DatagramPacket(new byte[65_536], 65_536);
            Unchecked.run(() -> socket.receive(packet));
            passedOver.add(Message.of(Arrays.copyOf(packet.getData(), packet.getLength())));
        }
    }

    @Override
    public void close() {
        socket.close();
    }
}
