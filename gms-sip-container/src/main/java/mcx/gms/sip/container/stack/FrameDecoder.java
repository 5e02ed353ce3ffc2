package mcx.gms.sip.container.stack;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.ChannelHandlerContext;
import io.netty.handler.codec.ByteToMessageDecoder;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import javax.sip.message.Response;
import mcx.gms.sip.container.SipHead;
import org.jspecify.annotations.Nullable;

/** Cuts a stream into messages. It holds one message's bytes at most, and not for longer than a transaction lasts. */
final class FrameDecoder extends ByteToMessageDecoder {
    /** How long a connection that has become unreadable stays open for the answers to its earlier requests. */
    private static final int LINGER_SECONDS = 2;

    private final int maxBytes;
    private final Duration patience;
    private final boolean peerSpeaksFirst;

    private @Nullable Future<?> deadline;
    /** Makes the frame whose head has been read, from its body. */
    private @Nullable Function<ByteBuf, Frame> head;

    private long bodyLength;
    private long toDiscard;
    private int searched;
    private int lineEnds;
    private boolean used;

    FrameDecoder(int maxBytes, Duration patience, boolean peerSpeaksFirst) {
        this.maxBytes = maxBytes;
        this.patience = patience;
        this.peerSpeaksFirst = peerSpeaksFirst;
    }

    @Override
    public void channelActive(ChannelHandlerContext context) throws Exception {
        if (peerSpeaksFirst) {
            expectMessage(context);
        }
        super.channelActive(context);
    }

    @Override
    protected void handlerRemoved0(ChannelHandlerContext context) {
        stopExpecting();
    }

    @Override
    protected void decode(ChannelHandlerContext context, ByteBuf in, List<Object> frames) {
        if (toDiscard > 0) {
            int skipped = (int) Math.min(toDiscard, in.readableBytes());
            in.skipBytes(skipped);
            toDiscard -= skipped;
        } else if (head == null) {
            readHead(context, in, frames);
        }
        if (head != null && in.readableBytes() >= bodyLength) {
            frames.add(head.apply(in.readSlice((int) bodyLength)));
            head = null;
            used = true;
        }
        if (head == null && toDiscard == 0 && searched == 0) {
            stopExpecting();
        } else {
            expectMessage(context);
        }
    }

    private void readHead(ChannelHandlerContext context, ByteBuf in, List<Object> frames) {
        answerKeepAlives(context, in);
        int length = Frame.headLength(in, searched);
        searched = length < 0 ? in.readableBytes() : 0;
        if (Math.max(length, searched) > Frame.MAX_HEAD_BYTES) {
            giveUp(
                    context,
                    Frame.withLongHead(in.readCharSequence(Frame.MAX_HEAD_BYTES, ISO_8859_1)
                            .toString()));
        } else if (length >= 0) {
            String text = in.readCharSequence(length, ISO_8859_1).toString();
            SipHead headers = Frame.read(text);
            bodyLength = Frame.contentLength(headers);
            if (bodyLength < 0) {
                giveUp(
                        context,
                        Frame.refused(
                                text,
                                Response.BAD_REQUEST,
                                "A message on a connection needs one valid Content-Length"));
            } else if (length + bodyLength > maxBytes) {
                frames.add(Frame.tooLarge(text, maxBytes));
                toDiscard = bodyLength;
            } else {
                head = body -> Frame.of(text, headers, body);
            }
        }
    }

    /** RFC 5626 4.4.1: two line ends between messages are a ping, and one is the pong. */
    private void answerKeepAlives(ChannelHandlerContext context, ByteBuf in) {
        while (in.isReadable() && (in.getByte(in.readerIndex()) == '\r' || in.getByte(in.readerIndex()) == '\n')) {
            if (in.readByte() == '\n'
                    && ++lineEnds % 2 == 0
                    && context.channel().isWritable()) {
                context.writeAndFlush(Unpooled.copiedBuffer("\r\n", ISO_8859_1))
                        .addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
            }
        }
        lineEnds = in.isReadable() ? 0 : lineEnds;
    }

    /** Without a length there is no telling where the next message starts. */
    private void giveUp(ChannelHandlerContext context, Frame refused) {
        toDiscard = Long.MAX_VALUE;
        context.fireChannelRead(refused);
        if (used) {
            stopExpecting();
            deadline =
                    context.executor().schedule(() -> Link.close(context.channel()), LINGER_SECONDS, TimeUnit.SECONDS);
        } else {
            Link.close(context.channel());
        }
    }

    private void expectMessage(ChannelHandlerContext context) {
        if (deadline == null) {
            deadline = context.executor()
                    .schedule(() -> Link.close(context.channel()), patience.toMillis(), TimeUnit.MILLISECONDS);
        }
    }

    private void stopExpecting() {
        if (deadline != null) {
            deadline.cancel(false);
            deadline = null;
        }
    }
}
