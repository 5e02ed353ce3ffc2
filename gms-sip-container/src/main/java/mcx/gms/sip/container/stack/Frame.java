package mcx.gms.sip.container.stack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.util.ByteProcessor;
import java.util.List;
import java.util.Optional;
import javax.sip.message.Response;
import mcx.gms.sip.container.HeaderValue;
import mcx.gms.sip.container.SipHead;

/**
 * One SIP message, cut out of a datagram or a stream (RFC 3261 18.3).
 *
 * @param head the start line and the headers, with the empty line, one character for each byte
 * @param headers the same, as it is read
 * @param fault why it must be refused, if that is known already
 */
record Frame(String head, SipHead headers, ByteBuf body, Optional<Rejection> fault) {
    static final int MAX_HEAD_BYTES = 32 << 10;
    static final long NO_LENGTH = -1;
    static final long BAD_LENGTH = -2;

    static SipHead read(String head) {
        return SipHead.parse(head.getBytes(ISO_8859_1));
    }

    static Frame of(String head, SipHead headers, ByteBuf body) {
        return new Frame(head, headers, Unpooled.wrappedBuffer(ByteBufUtil.getBytes(body)), Optional.empty());
    }

    static Frame refused(String head, int status, String cause) {
        return new Frame(head, read(head), Unpooled.EMPTY_BUFFER, Optional.of(new Rejection(status, cause, "")));
    }

    static Frame tooLarge(String head, int maxBytes) {
        return refused(head, Response.MESSAGE_TOO_LARGE, "The message is larger than " + maxBytes + " bytes");
    }

    static Frame withLongHead(String head) {
        return refused(head, Response.MESSAGE_TOO_LARGE, "The headers are larger than " + MAX_HEAD_BYTES + " bytes");
    }

    /** Empty for a keep-alive. */
    static Optional<Frame> ofDatagram(ByteBuf datagram, int maxBytes) {
        int start = datagram.forEachByte(ByteProcessor.FIND_NON_CRLF);
        return start < 0 ? Optional.empty() : Optional.of(cut(datagram.readerIndex(start), maxBytes));
    }

    private static Frame cut(ByteBuf datagram, int maxBytes) {
        int size = datagram.readableBytes();
        int headLength = headLength(datagram, 0);
        String head = datagram.readCharSequence(headLength < 0 ? size : headLength, ISO_8859_1)
                .toString();
        if (headLength < 0) {
            return refused(head, Response.BAD_REQUEST, "The headers do not end with an empty line");
        }
        if (size > maxBytes || headLength > MAX_HEAD_BYTES) {
            return size > maxBytes ? tooLarge(head, maxBytes) : withLongHead(head);
        }
        SipHead headers = read(head);
        long length = contentLength(headers);
        if (length == BAD_LENGTH || length > datagram.readableBytes()) {
            return refused(head, Response.BAD_REQUEST, "The Content-Length does not fit the body");
        }
        return of(head, headers, length == NO_LENGTH ? datagram : datagram.readSlice((int) length));
    }

    /** The length up to the end of the first empty line, or -1. The first {@code searched} bytes are known to have none. */
    static int headLength(ByteBuf bytes, int searched) {
        int start = bytes.readerIndex();
        int end = bytes.writerIndex();
        for (int lf = bytes.indexOf(start + searched, end, (byte) '\n');
                lf >= 0;
                lf = bytes.indexOf(lf + 1, end, (byte) '\n')) {
            int before = lf > start && bytes.getByte(lf - 1) == '\r' ? lf - 2 : lf - 1;
            if (before >= start && bytes.getByte(before) == '\n') {
                return lf + 1 - start;
            }
        }
        return -1;
    }

    /** The Content-Length, {@link #NO_LENGTH}, or {@link #BAD_LENGTH} if it is no number or is given twice. */
    static long contentLength(SipHead head) {
        List<String> lines = head.lines("Content-Length");
        if (lines.size() != 1) {
            return lines.isEmpty() ? NO_LENGTH : BAD_LENGTH;
        }
        return HeaderValue.parse(lines.get(0)).number().orElse(BAD_LENGTH);
    }
}
