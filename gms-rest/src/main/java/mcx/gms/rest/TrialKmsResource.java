package mcx.gms.rest;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.OPTIONS;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.net.URI;
import mcx.gms.audit.Denials;
import mcx.gms.auth.AccessTokens;
import mcx.gms.auth.Scope;
import mcx.gms.auth.Throttle;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.kms.KmsXml;
import mcx.gms.kms.TrialKms;
import mcx.gms.server.Refusal;
import mcx.gms.suspension.NotAdmitted;
import mcx.gms.suspension.UserAdmission;

/** The requests of TS 33.180 D.2, at the trial KMS. */
@Path(TrialKms.PATH)
@Singleton
public class TrialKmsResource {
    private final TrialKms kms;
    private final AccessTokens tokens;
    private final Throttle throttle;
    private final Settings settings;
    private final UserAdmission admission;
    private final Denials denials;

    @Inject
    TrialKmsResource(
            TrialKms kms,
            AccessTokens tokens,
            Throttle throttle,
            Settings settings,
            UserAdmission admission,
            Denials denials) {
        this.denials = denials;
        this.admission = admission;
        this.kms = kms;
        this.tokens = tokens;
        this.throttle = throttle;
        this.settings = settings;
    }

    /** Also every method that the KMS lacks. */
    @OPTIONS
    public Response options(@Context HttpServletRequest http) {
        return Methods.OF_KMS.answer(new XcapRequest(http, settings).method());
    }

    @POST
    public Response post(@Context HttpServletRequest http) {
        XcapRequest request = new XcapRequest(http, settings);
        String token = request.token().orElseThrow(() -> Refusal.forbidden("The request has no access token"));
        McpttId holder = throttle.admit(tokens.holder(token, Scope.KEY_MANAGEMENT));
        requireAdmitted(holder);
        // No answer depends on the body, but one that cannot be read is not passed over in silence.
        request.content();
        return Answers.withBody(
                        Response.ok(),
                        KmsXml.MEDIA_TYPE,
                        kms.respond(holder, base(request), request.below(TrialKms.PATH)))
                .header(HttpHeaders.CACHE_CONTROL, "no-store")
                .build();
    }

    /** A client may compare the URL in the response with its own, and comes over HTTPS even where the XCAP root does not. */
    private String base(XcapRequest request) {
        URI root = settings.xcap().root();
        String host = request.http().getHeader(HttpHeaders.HOST);
        return request.http().isSecure() && root.getScheme().equals("http") && host != null
                ? "https://" + host + TrialKms.PATH
                : root.resolve(TrialKms.PATH).toString();
    }

    private void requireAdmitted(McpttId holder) {
        try {
            admission.require(holder);
        } catch (NotAdmitted refusal) {
            denials.note(holder, "POST " + TrialKms.PATH, refusal.getMessage());
            throw refusal;
        }
    }
}
