package mcx.gms.login;

import java.net.URI;
import java.util.Optional;
import java.util.stream.Stream;
import mcx.gms.config.LoginSettings;

/** The addresses of the trial login. */
public enum Endpoint {
    DISCOVERY("/.well-known/openid-configuration"),
    AUTHORIZATION("/authorize"),
    TOKEN("/token"),
    KEYS("/jwks");

    private final String belowIssuer;

    Endpoint(String belowIssuer) {
        this.belowIssuer = belowIssuer;
    }

    public static Optional<Endpoint> at(String path) {
        return Stream.of(values())
                .filter(endpoint -> endpoint.path().equals(path))
                .findFirst();
    }

    public String path() {
        return LoginSettings.PATH + belowIssuer;
    }

    URI of(URI issuer) {
        return URI.create(issuer + belowIssuer);
    }
}
