package mcx.gms.sip.container.stack;

import java.net.InetSocketAddress;

/**
 * One place to which a request can be sent.
 *
 * @param name the host of the URI that has led here, which a certificate must have
 */
record Target(String name, String transport, InetSocketAddress address) implements Candidate {
    Target overTcp() {
        return new Target(name, "TCP", address);
    }

    boolean isUdp() {
        return transport.equals("UDP");
    }
}
