package mcx.gms.login;

import com.nimbusds.oauth2.sdk.OAuth2Error;
import java.util.List;
import java.util.stream.Stream;
import mcx.gms.auth.Scope;

/** What a client is granted. It is what it asks for, without the scopes that are unknown here (RFC 6749 3.3). */
public record Scopes(List<String> names) {

    private static final String OPENID = "openid";

    /** TS 33.180 B.4.2.2. */
    static final Scopes ALL = new Scopes(Stream.concat(
                    Stream.of(OPENID),
                    Stream.of("ptt", "video", "data")
                            .flatMap(service -> Stream.of(
                                            "", "config_management_", "group_management_", "key_management_")
                                    .map(server -> "3gpp:mc:" + service + "_" + server + "service")))
            .toList());

    /** From names with spaces between. */
    public static Scopes parse(String text) {
        List<String> known =
                Stream.of(text.split("\\s+")).filter(Scopes::isKnown).distinct().toList();
        if (known.isEmpty()) {
            throw new OAuthError(OAuth2Error.INVALID_SCOPE, "None of the scopes is openid or one of TS 33.180");
        }
        return new Scopes(known);
    }

    /** {@link Scope} has the spellings of Release 13. */
    private static boolean isKnown(String name) {
        return ALL.names.contains(name) || Stream.of(Scope.values()).anyMatch(scope -> scope.isAmong(List.of(name)));
    }

    /** RFC 6749 6: a refresh may ask for less, and not for more. */
    Scopes narrowedTo(Scopes wanted) {
        wanted.names.stream()
                .filter(name -> !names.contains(name) && !name.equals(OPENID))
                .findFirst()
                .ifPresent(name -> {
                    throw new OAuthError(OAuth2Error.INVALID_SCOPE, "The scope " + name + " was not granted");
                });
        return wanted;
    }

    /** The claims that name the user: that of MCPTT, and that of each other service with a scope here. */
    Stream<String> identityClaims() {
        return Stream.of("ptt", "video", "data")
                .filter(service ->
                        service.equals("ptt") || names.stream().anyMatch(name -> name.startsWith("3gpp:mc:" + service)))
                .map(service -> "mc" + service + "_id");
    }

    @Override
    public String toString() {
        return String.join(" ", names);
    }
}
