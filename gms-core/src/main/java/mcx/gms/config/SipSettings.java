package mcx.gms.config;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The SIP side of the server.
 *
 * @param advertisedHost the host written into Contact and Via, if it is not the address listened on
 * @param advertisedPort the port in Contact for UDP and TCP, or 0 for the one listened on
 * @param advertisedTlsPort the same for TLS
 * @param trustedPeers the sources whose {@code P-Asserted-Identity} is believed
 * @param outboundProxy where requests that start at this server go first
 * @param t1 the round-trip estimate of RFC 3261; a request times out after 64 of them
 * @param dnsServers those that are asked for next hops, or none for the system's
 */
public record SipSettings(
        String bindAddress,
        Optional<String> advertisedHost,
        int advertisedPort,
        int advertisedTlsPort,
        List<Network> trustedPeers,
        Optional<String> outboundProxy,
        Duration t1,
        int workers,
        int maxConnections,
        List<InetSocketAddress> dnsServers) {
    private static final int DNS_PORT = 53;
    private static final Pattern ROUTE = Pattern.compile("sips?:([\\w.-]+@)?"
            + "(?<host>[\\w.-]+|\\[[\\p{XDigit}.]*:[\\p{XDigit}:.]+]|[\\p{XDigit}]*:[\\p{XDigit}]*:[\\p{XDigit}:.]*)"
            + "(:\\d{1,5})?(;[\\w.=:\\[\\]-]+)*");

    /** With the system's DNS servers. */
    public SipSettings(
            String bindAddress,
            Optional<String> advertisedHost,
            int advertisedPort,
            int advertisedTlsPort,
            List<Network> trustedPeers,
            Optional<String> outboundProxy,
            Duration t1,
            int workers,
            int maxConnections) {
        this(
                bindAddress,
                advertisedHost,
                advertisedPort,
                advertisedTlsPort,
                trustedPeers,
                outboundProxy,
                t1,
                workers,
                maxConnections,
                List.of());
    }

    static SipSettings read(SettingsReader reader) {
        String bindAddress = reader.value("gms.sip.bind-address", "127.0.0.1", Network::address);
        Optional<String> advertisedHost = reader.optional("gms.sip.advertised-host", SipSettings::host);
        if (Network.parse(bindAddress).base().isAnyLocalAddress() && advertisedHost.isEmpty()) {
            reader.fault("gms.sip.advertised-host", "needed when gms.sip.bind-address is " + bindAddress);
        }
        return new SipSettings(
                bindAddress,
                advertisedHost,
                reader.number("gms.sip.advertised-port", 0, 0, 65_535),
                reader.number("gms.sip.advertised-tls-port", 0, 0, 65_535),
                reader.list("gms.sip.trusted-peers", "127.0.0.0/8,::1", Network::parse),
                reader.optional("gms.sip.outbound-proxy", SipSettings::route),
                Duration.ofMillis(reader.number("gms.sip.t1-millis", 500, 50, 5000)),
                reader.number("gms.sip.workers", 32, 1, 1000),
                reader.number("gms.sip.max-connections", 10_000, 1, 1_000_000),
                reader.list("gms.sip.dns-servers", "", server -> Network.socket(server, DNS_PORT)));
    }

    /** A SIP URI as the value of a Route header. An IPv6 address needs its brackets only before a port. */
    static String route(String uri) {
        Matcher parts = ROUTE.matcher(uri);
        SettingsReader.require(parts.matches(), uri, "a SIP URI like sip:192.0.2.7:5060 or sip:[2001:db8::7]:5060");
        String host = parts.group("host");
        return "<" + uri.substring(0, parts.start("host")) + (host.contains(":") ? ipv6(host) : host)
                + uri.substring(parts.end("host")) + (uri.matches(".*;lr(;.*)?") ? "" : ";lr") + ">";
    }

    private static String host(String text) {
        SettingsReader.require(text.matches("(?i)[a-z0-9][a-z0-9.-]*|.*:.*:.*"), text, "a host");
        return text.contains(":") ? ipv6(text) : text;
    }

    private static String ipv6(String text) {
        return Network.host(Network.parse(Network.address(text)).base());
    }

    public boolean trusts(InetAddress source) {
        return trustedPeers.stream().anyMatch(network -> network.contains(source));
    }
}
