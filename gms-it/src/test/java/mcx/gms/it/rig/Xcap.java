package mcx.gms.it.rig;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.BufferedInputStream;
import java.net.Socket;
import java.net.URI;
import java.util.List;
import java.util.stream.Stream;
import javax.net.SocketFactory;

/** An HTTP client that sends each URI exactly as it is given, on a connection of its own. */
public record Xcap(SocketFactory sockets, int port, String root, List<String> headers) {
    public static final String GROUP_TYPE = "application/vnd.oma.poc.groups+xml";
    public static final String ELEMENT = "application/xcap-el+xml";
    public static final String ATTRIBUTE = "application/xcap-att+xml";

    public Xcap(ServerUnderTest server) {
        this(SocketFactory.getDefault(), server.httpPort(), "/", List.of());
    }

    /** A client whose root is this URL of a server on loopback. It uses those sockets for {@code https}. */
    public static Xcap at(String url, SocketFactory tls) {
        URI uri = URI.create(url);
        assertThat(uri.getHost()).as(url).isEqualTo("127.0.0.1");
        return new Xcap(
                uri.getScheme().equals("https") ? tls : SocketFactory.getDefault(),
                uri.getPort(),
                url.substring(url.indexOf(uri.getRawAuthority())
                        + uri.getRawAuthority().length()),
                List.of("Host: " + uri.getRawAuthority()));
    }

    public Xcap with(String name, String value) {
        return new Xcap(
                sockets,
                port,
                root,
                Stream.concat(headers.stream(), Stream.of(name + ": " + value)).toList());
    }

    public Xcap bearer(String token) {
        return with("Authorization", "Bearer " + token);
    }

    public Xcap under(String otherRoot) {
        return new Xcap(sockets, port, otherRoot, headers);
    }

    public Message get(String path) {
        return send("GET", path, new byte[0]);
    }

    public Message delete(String path) {
        return send("DELETE", path, new byte[0]);
    }

    public Message put(String path, GroupXml group) {
        return put(path, GROUP_TYPE, group.toString());
    }

    public Message put(String path, String type, String body) {
        return with("Content-Type", type).send("PUT", path, body.getBytes(UTF_8));
    }

    public Message post(String path, String type, String body) {
        return with("Content-Type", type).send("POST", path, body.getBytes(UTF_8));
    }

    public Message send(String method, String path, byte[] body) {
        boolean framed = headers.stream().anyMatch(header -> header.matches("(Content-Length|Transfer-Encoding):.*"));
        String head = method + " " + root + path + " HTTP/1.1\r\n"
                + (headers.stream().anyMatch(header -> header.startsWith("Host:")) ? "" : "Host: gms1.example.com\r\n")
                + "Connection: close\r\n"
                + headers.stream().map(header -> header + "\r\n").collect(joining())
                + (framed ? "" : "Content-Length: " + body.length + "\r\n") + "\r\n";
        return Unchecked.get(() -> {
            try (Socket socket = sockets.createSocket("127.0.0.1", port)) {
                socket.setSoTimeout(60_000);
                socket.setTcpNoDelay(true);
                socket.getOutputStream().write(head.getBytes(UTF_8));
                socket.getOutputStream().write(body);
                return Message.read(new BufferedInputStream(socket.getInputStream()))
                        .orElseThrow();
            }
        });
    }
}
