package mcx.gms.rest;

import jakarta.ws.rs.NotAllowedException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.util.List;
import mcx.gms.server.Refusal;
import mcx.gms.xcap.DocumentSelector;
import mcx.gms.xcap.XcapUri;

/** The methods that a resource has (RFC 9110 10.2.1). They follow from its address, so they tell nothing of what is stored. */
record Methods(List<String> names) {
    static final Methods OF_KMS = new Methods("POST", "OPTIONS");
    static final Methods OF_GROUP = new Methods("GET", "HEAD", "PUT", "DELETE", "POST", "OPTIONS");
    private static final Methods OF_DOCUMENT = new Methods("GET", "HEAD", "PUT", "DELETE", "OPTIONS");
    private static final Methods READ_ONLY = new Methods("GET", "HEAD", "OPTIONS");
    /** As a refused write names them. */
    private static final Methods OF_NAMESPACES = new Methods("GET");

    private Methods(String... names) {
        this(List.of(names));
    }

    static Methods of(XcapUri uri) {
        if (uri.node().filter(selector -> selector.endsWith("/namespace::*")).isPresent()) {
            return OF_NAMESPACES;
        }
        if (uri.document() instanceof DocumentSelector.ServerCapabilities
                || uri.document() instanceof DocumentSelector.Configuration) {
            return READ_ONLY;
        }
        return uri.document().auid().equals(DocumentSelector.GROUPS_AUID) ? OF_GROUP : OF_DOCUMENT;
    }

    void require(String method) {
        if (!names.contains(method)) {
            throw new NotAllowedException(
                    "This resource takes " + String.join(", ", names) + ", not " + Refusal.quote(method),
                    listed(Response.status(Response.Status.METHOD_NOT_ALLOWED)));
        }
    }

    /** The answer to OPTIONS. Any other method that comes here is refused. */
    Response answer(String method) {
        if (!method.equals("OPTIONS")) {
            require(method);
        }
        return listed(Response.ok());
    }

    private Response listed(Response.ResponseBuilder response) {
        return response.header(HttpHeaders.ALLOW, String.join(", ", names)).build();
    }
}
