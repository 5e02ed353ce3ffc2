package mcx.gms.it.routing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.SocketAddress;
import java.util.HashSet;
import java.util.Set;
import java.util.stream.Stream;
import mcx.gms.it.rig.Message;
import mcx.gms.it.rig.Ports;
import mcx.gms.it.rig.Unchecked;

/** A next hop over UDP that answers only when it is told to. */
final class ScriptedHop implements AutoCloseable {
    private final DatagramSocket socket =
            Unchecked.get(() -> new DatagramSocket(Ports.next(), InetAddress.getLoopbackAddress()));
    private final Set<String> seen = new HashSet<>();
    private SocketAddress sender;

    int port() {
        return socket.getLocalPort();
    }

    /** The next request that is no retransmission, which must have this method. */
    Message expect(String method) {
        return Unchecked.get(() -> {
            socket.setSoTimeout(30_000);
            Message request;
            do {
                DatagramPacket packet = new DatagramPacket(new byte[4096], 4096);
                socket.receive(packet);
                sender = packet.getSocketAddress();
                request = Message.read(new ByteArrayInputStream(packet.getData(), 0, packet.getLength()))
                        .orElseThrow();
            } while (!seen.add(request.startLine() + request.header("Via")));
            assertThat(request.startLine()).startsWith(method + " ");
            return request;
        });
    }

    void answer(Message request, int status, String... headers) {
        byte[] response = Stream.concat(
                        Stream.of("Via", "From", "To", "Call-ID", "CSeq")
                                .map(name -> name + ": " + request.header(name)),
                        Stream.of(headers))
                .collect(joining("\r\n", "SIP/2.0 " + status + " Answer\r\n", "\r\nContent-Length: 0\r\n\r\n"))
                .getBytes(UTF_8);
        Unchecked.run(() -> socket.send(new DatagramPacket(response, response.length, sender)));
    }

    @Override
    public void close() {
        socket.close();
    }
}
