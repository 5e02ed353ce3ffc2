package mcx.gms.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.util.Map;
import java.util.Optional;
import mcx.gms.operator.Role;
import mcx.gms.server.Tokens;
import mcx.gms.xcap.ETag;
import mcx.gms.xcap.Preconditions;

/** The files that the pages and the API's clients fetch. */
@Path("/")
@Singleton
public class Assets implements Routes {
    private static final Map<String, String> TYPES = Map.of(
            "css",
            "text/css;charset=UTF-8",
            "js",
            "text/javascript;charset=UTF-8",
            "svg",
            "image/svg+xml",
            "yaml",
            "application/yaml");

    @GET
    @Path("assets/{name: console\\.css|console\\.js|icon\\.svg}")
    @Needs(role = Role.VIEWER, reach = Needs.Reach.OPEN)
    public Response asset(@PathParam("name") String name, @Context HttpServletRequest request) throws IOException {
        return file(name, request);
    }

    @GET
    @Path("api/openapi.yaml")
    @Needs(role = Role.VIEWER)
    public Response description(@Context HttpServletRequest request) throws IOException {
        return file("openapi.yaml", request);
    }

    private static Response file(String name, HttpServletRequest request) throws IOException {
        try (InputStream in = requireNonNull(Assets.class.getResourceAsStream("assets/" + name))) {
            byte[] bytes = in.readAllBytes();
            ETag tag = new ETag(Tokens.digest(new String(bytes, UTF_8)));
            Preconditions preconditions = new Preconditions(
                    Optional.ofNullable(request.getHeader(HttpHeaders.IF_MATCH)),
                    Optional.ofNullable(request.getHeader(HttpHeaders.IF_NONE_MATCH)));
            Response.ResponseBuilder response = preconditions.isUnmodified(tag)
                    ? Response.notModified()
                    : Response.ok(bytes, TYPES.get(name.substring(name.indexOf('.') + 1)))
                            .header(HttpHeaders.CONTENT_LENGTH, bytes.length);
            return response.header(HttpHeaders.ETAG, tag.quoted())
                    .header(HttpHeaders.CACHE_CONTROL, "no-cache")
                    .build();
        }
    }
}
