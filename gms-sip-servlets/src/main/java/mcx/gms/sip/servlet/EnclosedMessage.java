package mcx.gms.sip.servlet;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.SipHead;

/** A SIP message that is the body of another, or a part of that (RFC 3261 27.5). */
final class EnclosedMessage {

    static final String MEDIA_TYPE = "message/sip";

    private final SipHead head;
    private final byte[] body;
    private final int maxBytes;
    private final boolean whole;

    EnclosedMessage(byte[] message, int maxBytes) {
        String text = new String(message, ISO_8859_1).stripLeading();
        int start = BodyReader.startOfBody(text);
        this.head = SipHead.parse(text.substring(0, start).getBytes(ISO_8859_1));
        this.body = text.substring(start).isBlank()
                ? new byte[0]
                : text.substring(start).getBytes(ISO_8859_1);
        this.maxBytes = maxBytes;
        // A core may take the line end at the end of a body for the one before the next boundary.
        this.whole = head.value("Content-Length")
                .flatMap(HeaderValue::number)
                .map(length -> length <= body.length + 2)
                .orElse(text.startsWith("\n\n", start - 2) || text.startsWith("\n\r\n", start - 3));
    }

    /** Whether it goes on for as long as it says. */
    boolean isWhole() {
        return whole;
    }

    SipHead head() {
        return head;
    }

    /**
     * Its body, unpacked but not yet {@link SipRequest#opened opened}. The enclosing part ends it, whatever its
     * Content-Length says: a core that rewrites a message may leave that as it was.
     */
    Parts parts() {
        return Parts.of(head, body, maxBytes);
    }
}
