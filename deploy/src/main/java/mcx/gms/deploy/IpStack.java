package mcx.gms.deploy;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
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
    static List<String> withOption(List<String> options, Map<String, String> settings, Path resolvConf) {
        boolean ipv6 = needsIpv6(settings)
                || (settings.getOrDefault("gms.sip.dns-servers", "").isBlank() && namesOnlyIpv6(resolvConf))
                || options.contains(IPV4_ONLY + false);
        return Stream.concat(
                        options.stream().filter(option -> !option.startsWith(IPV4_ONLY)), Stream.of(IPV4_ONLY + !ipv6))
                .toList();
    }

    /** The server asks the system's DNS servers itself, on sockets of its JVM. */
    private static boolean namesOnlyIpv6(Path resolvConf) {
        try {
            List<String> servers = Files.readAllLines(resolvConf, ISO_8859_1).stream()
                    .filter(line -> line.startsWith("nameserver"))
                    .toList();
            return !servers.isEmpty() && servers.stream().allMatch(IPV6.asPredicate());
        } catch (IOException none) {
            return false;
        }
    }

    static boolean needsIpv6(Map<String, String> settings) {
        return settings.entrySet().stream()
                .filter(setting -> !setting.getKey().equals("gms.xcap.root"))
                .anyMatch(setting -> ADDRESSES.matcher(setting.getKey()).matches()
                        ? IPV6.matcher(setting.getValue()).find()
                        : URL_WITH_IPV6.matcher(setting.getValue()).lookingAt());
    }
}
