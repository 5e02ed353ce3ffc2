package mcx.gms.sip.container;

import io.netty.util.NetUtil;
import java.net.InetAddress;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A SIP or SIPS URI without its headers, with no escape where none is needed (RFC 3261 19.1).
 *
 * @param user with any password, or empty
 * @param host an IPv6 address has its brackets
 * @param port -1 if it has none
 * @param parameters each as {@code name} or {@code name=value}
 */
public record SipUri(boolean secure, String user, String host, int port, List<String> parameters) {

    /** For use inside an expression: a host, and maybe a port, in two groups. Real names have underscores. */
    public static final String HOST_PORT = "([\\w.-]++|\\[[\\p{XDigit}:.]++(?:%[\\w.-]++)?])(?::0*(\\d{1,5}))?";

    private static final int MAX_PORT = 65_535;
    private static final String MARKS = "-_.!~*'()";

    /** Real senders leave letters and the number sign unescaped in a user part. */
    private static final Pattern URI = Pattern.compile("(?i:sip(s)?):(?:([\\w\\p{L}.!~*'()%&=+$,;?/:#-]++)@)?"
            + HOST_PORT + "(;[\\w.!~*'()%\\[\\]/:&+$=;@,-]*+)?(?:\\?[^\\s<>\"]*+)?");

    private static final Pattern ESCAPE = Pattern.compile("%(\\p{XDigit}{2})");
    private static final Pattern STRAY_PERCENT = Pattern.compile("%(?!\\p{XDigit}{2})");

    public static Optional<SipUri> parse(String text) {
        Matcher uri = URI.matcher(text);
        if (!uri.matches()) {
            return Optional.empty();
        }
        String user = uri.group(2) == null ? "" : uri.group(2);
        int port = uri.group(4) == null ? -1 : Integer.parseInt(uri.group(4));
        String rest = uri.group(5) == null ? "" : uri.group(5);
        if (port > MAX_PORT
                || (text.indexOf('%') >= 0
                        && STRAY_PERCENT.matcher(user + ";" + rest).find())) {
            return Optional.empty();
        }
        List<String> parameters = rest.isEmpty()
                ? List.of()
                : Stream.of(unescaped(rest).split(";"))
                        .filter(parameter -> !parameter.isEmpty())
                        .toList();
        return Optional.of(new SipUri(uri.group(1) != null, unescaped(user), uri.group(3), port, parameters));
    }

    /** A parameter's value in small letters. It is the empty string if the parameter has none. */
    public Optional<String> parameter(String name) {
        return parameters.stream()
                .map(parameter -> parameter.toLowerCase(Locale.ROOT).split("=", 2))
                .filter(pair -> pair[0].equals(name))
                .map(pair -> pair.length == 2 ? pair[1] : "")
                .findFirst();
    }

    /** Whether its host is this name or address, in any spelling. No name is looked up. */
    public boolean hasHost(String other) {
        if (withoutRoot(host).equalsIgnoreCase(withoutRoot(other))) {
            return true;
        }
        InetAddress address = NetUtil.createInetAddressFromIpAddressString(host);
        return address != null && address.equals(NetUtil.createInetAddressFromIpAddressString(other));
    }

    @Override
    public String toString() {
        return (secure ? "sips:" : "sip:")
                + (user.isEmpty() ? "" : user + "@")
                + host
                + (port < 0 ? "" : ":" + port)
                + (parameters.isEmpty() ? "" : ";" + String.join(";", parameters));
    }

    private static String withoutRoot(String name) {
        return name.endsWith(".") ? name.substring(0, name.length() - 1) : name;
    }

    /** An unreserved character equals its escape (19.1.4). */
    private static String unescaped(String text) {
        return text.indexOf('%') < 0
                ? text
                : ESCAPE.matcher(text).replaceAll(escape -> {
                    char c = (char) Integer.parseInt(escape.group(1), 16);
                    boolean unreserved = c < 128 && (Character.isLetterOrDigit(c) || MARKS.indexOf(c) >= 0);
                    return unreserved ? String.valueOf(c) : escape.group().toUpperCase(Locale.ROOT);
                });
    }
}
