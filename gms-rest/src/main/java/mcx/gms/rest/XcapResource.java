package mcx.gms.rest;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.OPTIONS;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import mcx.gms.audit.Denials;
import mcx.gms.auth.AccessTokens;
import mcx.gms.auth.Authenticator;
import mcx.gms.auth.Throttle;
import mcx.gms.config.Settings;
import mcx.gms.identity.McpttId;
import mcx.gms.peer.Forwarding;
import mcx.gms.peer.HttpPeers;
import mcx.gms.regroup.GroupOperations;
import mcx.gms.server.Refusal;
import mcx.gms.suspension.NotAdmitted;
import mcx.gms.suspension.UserAdmission;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.ETag;
import mcx.gms.xcap.GeneratedUsage;
import mcx.gms.xcap.Representation;
import mcx.gms.xcap.Usages;
import mcx.gms.xcap.XcapOperations;
import mcx.gms.xcap.XcapUri;
import mcx.gms.xcap.XcapWrites;

/** Everything below the XCAP root (RFC 4825 8; TS 24.481 6.3). */
@Path("/")
@Singleton
public class XcapResource {
    private static final String WARNING = "Warning";
    private static final List<String> PASSED_BACK =
            List.of(HttpHeaders.CONTENT_TYPE, HttpHeaders.ETAG, HttpHeaders.ALLOW, HttpHeaders.RETRY_AFTER, WARNING);

    /** Readers get different views under one URI and one entity tag, so no shared cache may keep them. */
    private static final String PRIVATE = "private, no-cache";

    private interface Handler {
        Response handle(McpttId sender, XcapUri uri, XcapRequest request);
    }

    private final Authenticator authenticator;
    private final Throttle throttle;
    private final Forwarding forwarding;
    private final XcapWrites writes;
    private final GroupOperations gmop;
    private final XcapOperations xcap;
    private final AccessTokens tokens;
    private final Denials denials;
    private final Settings settings;
    private final UserAdmission admission;
    private final Usages usages;

    @Inject
    XcapResource(
            Authenticator authenticator,
            Throttle throttle,
            Forwarding forwarding,
            XcapWrites writes,
            GroupOperations gmop,
            XcapOperations xcap,
            AccessTokens tokens,
            Denials denials,
            Settings settings,
            UserAdmission admission,
            Usages usages) {
        this.usages = usages;
        this.admission = admission;
        this.denials = denials;
        this.xcap = xcap;
        this.tokens = tokens;
        this.authenticator = authenticator;
        this.throttle = throttle;
        this.forwarding = forwarding;
        this.writes = writes;
        this.gmop = gmop;
        this.settings = settings;
    }

    @GET
    public Response get(@Context HttpServletRequest http) {
        return serve("GET", http, (sender, uri, request) -> {
            Representation found = xcap.get(sender, uri);
            return request.preconditions().isUnmodified(found.etag())
                    ? tagged(Response.notModified(), found.etag())
                    : ok(found);
        });
    }

    @PUT
    public Response put(@Context HttpServletRequest http) {
        return serve("PUT", http, (sender, uri, request) -> {
            XcapWrites.Written written = writes.put(sender, uri, request.body(), request.preconditions());
            Response.ResponseBuilder response =
                    Response.status(written.created() ? Response.Status.CREATED : Response.Status.OK);
            written.warning().ifPresent(text -> response.header(WARNING, "299 gms \"" + text + "\""));
            return tagged(response, written.etag());
        });
    }

    @DELETE
    public Response delete(@Context HttpServletRequest http) {
        return serve(
                "DELETE",
                http,
                (sender, uri, request) -> xcap.delete(sender, uri, request.preconditions())
                        .map(etag -> tagged(Response.ok(), etag))
                        .orElseGet(() -> Response.ok().build()));
    }

    @POST
    public Response post(@Context HttpServletRequest http) {
        return serve("POST", http, (sender, uri, request) -> {
            methodsOf(uri).require("POST");
            return ok(gmop.post(sender, uri, request.body()));
        });
    }

    /** Also every method that XCAP lacks. */
    @OPTIONS
    public Response options(@Context HttpServletRequest http) {
        XcapRequest request = new XcapRequest(http, settings);
        try {
            return methodsOf(request.uri()).answer(request.method());
        } catch (Refusal noResource) {
            // Load balancers ask for the options of any path, and so of the server as a whole.
            return Methods.OF_GROUP.answer(request.method());
        }
    }

    /** Refuses the address of an application usage that is not served. */
    private Methods methodsOf(XcapUri uri) {
        usages.of(uri.document());
        return Methods.of(uri);
    }

    private Response serve(String method, HttpServletRequest http, Handler own) {
        XcapRequest request = new XcapRequest(http, settings);
        try {
            if (request.isForConfiguration(usages)) {
                return configuration(request, own);
            }
            McpttId sender = admittedSender(request);
            XcapUri uri = request.uri();
            return forwarding
                    .forward(method, uri, sender, request::headerToPassOn, request.body())
                    .map(XcapResource::relayed)
                    .orElseGet(() -> own.handle(sender, uri, request));
        } catch (Refusal refusal) {
            if (!Refusal.isOutage(refusal)) {
                // A client that is over its rate may ask for anything, and makes one note.
                String what = refusal.kind() == Refusal.Kind.THROTTLED ? method : method + " " + request.path();
                NotAdmitted.userOf(refusal)
                        .or(() -> request.token().flatMap(tokens::recognized))
                        .ifPresent(user -> denials.note(user, what, refusal.explanation()));
            }
            throw refusal;
        }
    }

    /** What a radio needs before its login is served whatever token comes with the request, since that may be yesterday's. */
    private Response configuration(XcapRequest request, Handler own) {
        XcapUri uri = request.uri();
        methodsOf(uri).require(request.method());
        boolean open = uri.document() instanceof DocumentSelector.Configuration address
                && usages.of(address).isPublic(address);
        return own.handle(
                open
                        ? GeneratedUsage.ANYBODY
                        : admission.require(throttle.admit(request.configurationReader(authenticator))),
                uri,
                request);
    }

    private McpttId admittedSender(XcapRequest request) {
        McpttId sender = throttle.admit(request.sender(authenticator, request.asserted()));
        if (request.asserted().isEmpty()) {
            return admission.require(sender);
        }
        admission.require(request.sender(authenticator, Optional.empty()));
        return admission.requireAsserted(sender);
    }

    private static Response relayed(HttpPeers.Answer answer) {
        Response.ResponseBuilder response = Response.status(answer.status())
                .header(HttpHeaders.CACHE_CONTROL, PRIVATE)
                .header("X-Content-Type-Options", "nosniff")
                .header("Content-Security-Policy", "sandbox");
        PASSED_BACK.forEach(name -> answer.header().apply(name).ifPresent(value -> response.header(name, value)));
        return answer.body().length == 0
                ? response.build()
                : response.entity(answer.body())
                        .header(HttpHeaders.CONTENT_LENGTH, answer.body().length)
                        .build();
    }

    private static Response ok(Representation representation) {
        return tagged(
                representation.text().isEmpty()
                        ? Response.ok()
                        : Answers.withBody(Response.ok(), representation.mediaType(), representation.text()),
                representation.etag());
    }

    private static Response tagged(Response.ResponseBuilder response, ETag etag) {
        return response.header(HttpHeaders.ETAG, etag.quoted())
                .header(HttpHeaders.CACHE_CONTROL, PRIVATE)
                .build();
    }
}
