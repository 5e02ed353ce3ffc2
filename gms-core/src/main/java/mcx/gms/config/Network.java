package mcx.gms.config;

import java.math.BigInteger;
import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import mcx.gms.server.Refusal;

/** An IP address or a CIDR block. */
public record Network(InetAddress base, int prefixLength) {
    private static final Pattern WITH_PORT = Pattern.compile("([^:]*|\\[.*]):(\\d{1,5})");
    private static final Pattern ZEROS = Pattern.compile("(?:^|:)(0(?::0)+)(?::|$)");

    /** Parses {@code 192.0.2.7}, {@code 192.0.2.0/24} or their IPv6 forms, with or without brackets. Never looks a name up. */
    public static Network parse(String text) {
        String[] parts = text.split("/", 2);
        InetAddress base = literal(parts[0]);
        int bits = base.getAddress().length * 8;
        String length = parts.length == 1 ? String.valueOf(bits) : parts[1];
        SettingsReader.require(length.matches("\\d{1,3}") && Integer.parseInt(length) <= bits, text, "a CIDR block");
        return new Network(base, Integer.parseInt(length));
    }

    /** An address as the host of a URI: an IPv6 address is in brackets, in its shortest form and without a zone. */
    public static String host(InetAddress address) {
        return address instanceof Inet6Address ? "[" + shortest(address) + "]" : address.getHostAddress();
    }

    /** Without brackets. */
    static String address(String text) {
        InetAddress address = literal(text);
        return address instanceof Inet6Address ? shortest(address) : address.getHostAddress();
    }

    /** An address with an optional port, which an IPv6 address can only have after brackets. */
    static InetSocketAddress socket(String text, int defaultPort) {
        Matcher withPort = WITH_PORT.matcher(text);
        if (!withPort.matches()) {
            return new InetSocketAddress(literal(text), defaultPort);
        }
        int port = Integer.parseInt(withPort.group(2));
        SettingsReader.require(port >= 1 && port <= 65_535, text, "an address with a port from 1 to 65535");
        return new InetSocketAddress(literal(withPort.group(1)), port);
    }

    /** RFC 5952 4.2: the first of the longest runs of two or more zeros is left out. */
    private static String shortest(InetAddress address) {
        String full = address.getHostAddress().replaceFirst("%.*", "");
        return ZEROS.matcher(full)
                .results()
                .reduce((first, later) ->
                        later.group(1).length() > first.group(1).length() ? later : first)
                .map(run -> full.substring(0, run.start()) + "::" + full.substring(run.end()))
                .orElse(full);
    }

    private static InetAddress literal(String text) {
        String octet = "(25[0-5]|2[0-4]\\d|1?\\d?\\d)";
        String bare = text.replaceFirst("^\\[(.*)]$", "$1");
        boolean v6 = bare.matches("[\\p{XDigit}]*:[\\p{XDigit}:.]+");
        SettingsReader.require(v6 || text.matches(octet + "(\\." + octet + "){3}"), text, "an IP address");
        try {
            return InetAddress.getByName(v6 ? "[" + bare + "]" : text);
        } catch (UnknownHostException e) {
            throw new IllegalArgumentException(Refusal.quote(text) + " is not an IP address", e);
        }
    }

    public boolean contains(InetAddress address) {
        byte[] ours = base.getAddress();
        byte[] theirs = address.getAddress();
        int hostBits = ours.length * 8 - prefixLength;
        return ours.length == theirs.length
                && new BigInteger(1, ours).shiftRight(hostBits).equals(new BigInteger(1, theirs).shiftRight(hostBits));
    }
}
