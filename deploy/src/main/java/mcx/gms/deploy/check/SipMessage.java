package mcx.gms.deploy.check;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.mikey.Bytes;
import mcx.gms.peer.BodyPart;
import mcx.gms.server.Tokens;

/** A SIP message, or one part of its body. It reads only what this server writes. */
record SipMessage(List<String> head, Bytes body) {
    private static final String END_OF_HEAD = "\r\n\r\n";

    /** With a multipart body, or with none if there are no parts. */
    static SipMessage of(List<String> head, List<BodyPart> parts) {
        if (parts.isEmpty()) {
            return new SipMessage(head, Bytes.EMPTY);
        }
        String boundary = Tokens.next();
        Bytes[] written = parts.stream()
                .map(part -> Bytes.join(
                        Bytes.utf8("--" + boundary + "\r\nContent-Type: " + part.mediaType() + "\r\nContent-ID: <"
                                + part.contentId() + ">" + END_OF_HEAD),
                        part.content(),
                        Bytes.utf8("\r\n")))
                .toArray(Bytes[]::new);
        return new SipMessage(
                Stream.concat(head.stream(), Stream.of("Content-Type: multipart/mixed;boundary=" + boundary))
                        .toList(),
                Bytes.join(Bytes.join(written), Bytes.utf8("--" + boundary + "--\r\n")));
    }

    static SipMessage read(InputStream in) throws IOException {
        StringBuilder text = new StringBuilder();
        while (text.indexOf(END_OF_HEAD, text.length() - END_OF_HEAD.length()) < 0) {
            int next = in.read();
            if (next < 0) {
                throw new EOFException("the server closed the connection");
            }
            text.append((char) next);
        }
        SipMessage head = new SipMessage(text.toString().stripLeading().lines().toList(), Bytes.EMPTY);
        return new SipMessage(head.head, Bytes.of(in.readNBytes(Integer.parseInt(head.header("Content-Length")))));
    }

    byte[] toArray() {
        return Bytes.join(
                        Bytes.utf8(String.join("\r\n", head) + "\r\nContent-Length: " + body.length() + END_OF_HEAD),
                        body)
                .toArray();
    }

    boolean startsWith(String pattern) {
        return head.get(0).matches("(" + pattern + ").*");
    }

    /** The status line of a response, and the cause that it gives. */
    String outcome() {
        return (head.get(0) + " " + header("Warning")).strip();
    }

    /** Empty if it has none. */
    String header(String name) {
        return head.stream()
                .filter(line -> line.regionMatches(true, 0, name + ":", 0, name.length() + 1))
                .map(line -> line.substring(name.length() + 1).strip())
                .findFirst()
                .orElse("");
    }

    List<BodyPart> parts() {
        String[] typeAndBoundary = header("Content-Type").split(";\\s*boundary=", 2);
        if (typeAndBoundary.length == 1) {
            return List.of(new BodyPart(typeAndBoundary[0], header("Content-ID").replaceAll("[<>]", ""), body));
        }
        return Stream.of(("\r\n" + body.toText()).split(Pattern.quote("\r\n--" + typeAndBoundary[1])))
                .map(part -> part.split(END_OF_HEAD, 2))
                .filter(part -> part.length == 2)
                .flatMap(part -> new SipMessage(part[0].lines().toList(), Bytes.utf8(part[1])).parts().stream())
                .toList();
    }
}
