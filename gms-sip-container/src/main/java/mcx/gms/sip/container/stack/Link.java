package mcx.gms.sip.container.stack;

import gov.nist.javax.sip.message.SIPMessage;
import gov.nist.javax.sip.stack.MessageChannel;
import gov.nist.javax.sip.stack.RawMessageChannel;
import gov.nist.javax.sip.stack.SIPTransactionStack;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFutureListener;
import io.netty.channel.socket.DatagramPacket;
import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.net.InetSocketAddress;

/** The way to one peer: a connection, or the UDP socket and an address. Writing never waits. */
class Link extends MessageChannel implements RawMessageChannel {
    final Connector connector;

    final Channel channel;
    final InetSocketAddress peer;

    Link(Connector connector, Channel channel, InetSocketAddress peer) {
        this.connector = connector;
        this.messageProcessor = connector;
        this.channel = channel;
        this.peer = peer;
    }

    static void close(Channel channel) {
        channel.close().addListener(ChannelFutureListener.CLOSE);
    }

    /** A message that cannot be written is lost like a datagram, and its transaction times out. */
    void write(byte[] message) {
        write(message, () -> {});
    }

    /** @param unsendable is run if the machine has no way to a datagram's address. A connection closes instead */
    void write(byte[] message, Runnable unsendable) {
        ByteBuf bytes = Unpooled.wrappedBuffer(message);
        if (!isConnection()) {
            channel.writeAndFlush(new DatagramPacket(bytes, peer)).addListener(written -> {
                if (!written.isSuccess()) {
                    unsendable.run();
                }
            });
        } else if (channel.isWritable()) {
            channel.writeAndFlush(bytes).addListener(ChannelFutureListener.CLOSE_ON_FAILURE);
        } else {
            close();
        }
    }

    /** Tells the caller if the connection closes, until the returned action is run. */
    Runnable onClose(Runnable action) {
        if (!isConnection()) {
            return () -> {};
        }
        ChannelFutureListener listener = closed -> action.run();
        channel.closeFuture().addListener(listener);
        return () -> channel.closeFuture().removeListener(listener);
    }

    @Override
    public void sendMessage(SIPMessage message) {
        write(message.encodeAsBytes(getTransport()));
    }

    @Override
    protected void sendMessage(byte[] message, InetAddress address, int port, boolean reconnect) {
        write(message);
    }

    /** The stack calls this for a message that is addressed to the server itself. */
    @Override
    public void processMessage(SIPMessage message) {
        sendMessage(message);
    }

    @Override
    public void close() {
        if (isConnection()) {
            close(channel);
        }
    }

    @Override
    public SIPTransactionStack getSIPStack() {
        return connector.stack;
    }

    @Override
    public String getTransport() {
        return connector.getTransport();
    }

    @Override
    public boolean isReliable() {
        return isConnection();
    }

    final boolean isConnection() {
        return connector instanceof StreamConnector;
    }

    @Override
    public boolean isSecure() {
        return connector.isSecure();
    }

    @Override
    public String getKey() {
        return getKey(peer.getAddress(), peer.getPort(), getTransport());
    }

    @Override
    public String getPeerAddress() {
        return NetUtil.toAddressString(peer.getAddress());
    }

    @Override
    protected InetAddress getPeerInetAddress() {
        return peer.getAddress();
    }

    @Override
    public int getPeerPort() {
        return peer.getPort();
    }

    @Override
    protected String getPeerProtocol() {
        return getTransport();
    }

    @Override
    public InetAddress getPeerPacketSourceAddress() {
        return peer.getAddress();
    }

    @Override
    public int getPeerPacketSourcePort() {
        return peer.getPort();
    }

    @Override
    public String getViaHost() {
        return getPeerAddress();
    }

    @Override
    public int getViaPort() {
        return getPeerPort();
    }
}
