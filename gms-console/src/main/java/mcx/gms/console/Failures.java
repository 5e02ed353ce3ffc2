package mcx.gms.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.ext.ExceptionMapper;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import mcx.gms.server.Refusal;

/** Turns each failure into an answer that names its cause: a problem of RFC 9457, or a page. */
@Singleton
@Provider
public class Failures implements ExceptionMapper<RuntimeException> {
    private static final Logger LOG = Logger.getLogger(Failures.class.getName());

    private record Answer(int status, String mediaType, String text) {
        byte[] body() {
            return text.getBytes(UTF_8);
        }

        boolean passes() {
            return status == 429 || status == 503;
        }
    }

    private final Visit visit;
    private final Templates templates;

    @Inject
    Failures(Visit visit, Templates templates) {
        this.visit = visit;
        this.templates = templates;
    }

    @Override
    public Response toResponse(RuntimeException failure) {
        Answer answer = answer(failure);
        Response.ResponseBuilder response = failure instanceof WebApplicationException refused
                ? Response.fromResponse(refused.getResponse())
                : Response.serverError();
        return response.status(answer.status())
                .entity(answer.body())
                .type(answer.mediaType())
                .header(HttpHeaders.CONTENT_LENGTH, answer.body().length)
                .header(HttpHeaders.RETRY_AFTER, answer.passes() ? Refusal.RETRY_SECONDS : null)
                .build();
    }

    /** For a request that has not reached JAX-RS. */
    void send(RuntimeException refusal, HttpServletResponse response) throws IOException {
        Answer answer = answer(refusal);
        response.setStatus(answer.status());
        response.setContentType(answer.mediaType());
        response.setContentLength(answer.body().length);
        if (answer.passes()) {
            response.setIntHeader(HttpHeaders.RETRY_AFTER, Refusal.RETRY_SECONDS);
        }
        response.getOutputStream().write(answer.body());
    }

    /** JAX-RS wraps the refusal of an ID in a path. */
    private Answer answer(RuntimeException failure) {
        if ((failure.getCause() instanceof Refusal cause ? cause : failure) instanceof Refusal refusal) {
            return answer(refusal.kind().httpStatus(), refusal.explanation());
        }
        if (failure instanceof WebApplicationException refused) {
            int status = refused.getResponse().getStatus();
            return answer(
                    status,
                    switch (status) {
                        case 404 -> "There is nothing at this address";
                        case 405 ->
                            "This address takes " + refused.getResponse().getHeaderString(HttpHeaders.ALLOW);
                        case 501 -> String.valueOf(refused.getMessage());
                        default -> refused.getResponse().getStatusInfo().getReasonPhrase();
                    });
        }
        LOG.log(Level.SEVERE, "A request of an operator failed", failure);
        return answer(500, "The server failed; its log has the cause");
    }

    private Answer answer(int status, String cause) {
        Map<String, Object> problem = Map.of("status", status, "detail", cause);
        return visit.wantsJson()
                ? new Answer(status, "application/problem+json", Json.write(problem))
                : new Answer(status, Templates.HTML, templates.render("failure", problem));
    }
}
