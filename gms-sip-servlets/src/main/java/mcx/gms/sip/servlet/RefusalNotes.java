package mcx.gms.sip.servlet;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.Optional;
import javax.servlet.sip.SipServletRequest;
import mcx.gms.audit.Denials;
import mcx.gms.auth.AccessTokens;
import mcx.gms.identity.McpttId;

/** Notes a refusal under the user whom it concerns, where that can be told. */
@Singleton
public final class RefusalNotes {
    private final Denials denials;
    private final AccessTokens tokens;

    @Inject
    RefusalNotes(Denials denials, AccessTokens tokens) {
        this.denials = denials;
        this.tokens = tokens;
    }

    /** Of a request that was forwarded to another servlet. */
    public void note(SipServletRequest message, int status, String cause) {
        note(OptionalServlet.read(message), Optional.empty(), status, cause);
    }

    /** A 503 says nothing about the user. */
    void note(SipRequest request, Optional<McpttId> known, int status, String cause) {
        if (status != 503) {
            known.or(() -> user(request))
                    .ifPresent(user -> denials.note(
                            user,
                            (request.message().getMethod() + " " + request.event()).strip(),
                            status + " " + cause));
        }
    }

    /** A third-party REGISTER asserts the SIP core, and names the user in To. */
    private Optional<McpttId> user(SipRequest request) {
        if (request.message().getMethod().equals("REGISTER")) {
            return request.value("To")
                    .flatMap(to -> McpttId.tryParse(to.value()))
                    .filter(user -> request.isFromTrustedPeer());
        }
        return request.shownToken()
                .flatMap(tokens::recognized)
                .or(() -> request.assertedIdentities().stream().findFirst());
    }
}
