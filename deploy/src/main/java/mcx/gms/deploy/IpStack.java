package mcx.gms.deploy;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Decides whether the server's JVM has IPv6. Without it, a listener on {@code 0.0.0.0} is one for IPv4 alone. */
final class IpStack {
    static final String IPV4_ONLY = "-Djava.net.preferIPv4Stack=";

    /** Addresses that the server listens on or connects to. A list of trusted sources is neither. */
    private static final Pattern ADDRESSES = Pattern.compile(".*\\.(bind-address|management-address|dns-servers)");

    private static final Pattern IPV6 = Pattern.compile(":[\\p{XDigit}]*:");
    private static final Pattern URL_WITH_IPV6 = Pattern.compile("(https?|jdbc:postgresql)://[^/]*\\[");

    private IpStack() {}

    /** The JVM options with the choice in place of any other. An operator can turn IPv6 on, for names that need it. */
    static List<String> withOption(List<String> options, Map<String, String> settings) {
        boolean ipv6 = needsIpv6(settings) || options.contains(IPV4_ONLY + false);
        return Stream.concat(
                        options.stream().filter(option -> !option.startsWith(IPV4_ONLY)), Stream.of(IPV4_ONLY + !ipv6))
                .toList();
    }

    static boolean needsIpv6(Map<String, String> settings) {
        return settings.entrySet().stream()
                .filter(setting -> !setting.getKey().equals("gms.xcap.root"))
                .anyMatch(setting -> ADDRESSES.matcher(setting.getKey()).matches()
                        ? IPV6.matcher(setting.getValue()).find()
                        : URL_WITH_IPV6.matcher(setting.getValue()).lookingAt());
    }
}
