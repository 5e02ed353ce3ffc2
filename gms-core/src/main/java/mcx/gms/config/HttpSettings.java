package mcx.gms.config;

import java.util.Optional;

/**
 * The HTTP side of the server.
 *
 * @param bindAddress where the {@code gms} command has WildFly listen for HTTP and HTTPS
 * @param maxRequests how many may run or wait for a thread
 * @param managementAddress where it has WildFly's management port listen, if not where WildFly's own configuration says
 */
public record HttpSettings(String bindAddress, int maxRequests, Optional<String> managementAddress) {
    public HttpSettings(String bindAddress, int maxRequests) {
        this(bindAddress, maxRequests, Optional.empty());
    }

    static HttpSettings read(SettingsReader reader) {
        return new HttpSettings(
                reader.value("gms.http.bind-address", "127.0.0.1", Network::address),
                reader.number("gms.http.max-requests", 256, 1, 100_000),
                reader.optional("gms.http.management-address", Network::address));
    }
}
