package mcx.gms.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import freemarker.core.HTMLOutputFormat;
import freemarker.core.TemplateClassResolver;
import freemarker.template.Configuration;
import freemarker.template.DefaultObjectWrapper;
import freemarker.template.SimpleDate;
import freemarker.template.TemplateDateModel;
import freemarker.template.TemplateException;
import freemarker.template.TemplateExceptionHandler;
import freemarker.template.TemplateMethodModelEx;
import freemarker.template.TemplateModel;
import freemarker.template.TemplateModelException;
import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.StringWriter;
import java.net.URLEncoder;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Date;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TimeZone;
import mcx.gms.agency.AgencyStore;
import mcx.gms.identity.AgencyName;
import mcx.gms.identity.McpttId;
import mcx.gms.login.UserPasswords;
import mcx.gms.operator.Operator;
import mcx.gms.operator.Role;
import org.jspecify.annotations.Nullable;

/** Makes pages from FreeMarker templates, which escape every value. */
@Singleton
public final class Templates {
    static final String HTML = "text/html;charset=UTF-8";

    private final Configuration engine = new Configuration(Configuration.VERSION_2_3_34);
    private final Visit visit;
    private final AgencyStore agencies;
    private final UserPasswords passwords;

    @Inject
    Templates(Visit visit, AgencyStore agencies, UserPasswords passwords) {
        this.passwords = passwords;
        this.visit = visit;
        this.agencies = agencies;
        engine.setClassForTemplateLoading(Templates.class, "templates");
        engine.setDefaultEncoding(UTF_8.name());
        engine.setURLEscapingCharset(UTF_8.name());
        engine.setOutputFormat(HTMLOutputFormat.INSTANCE);
        engine.setLocale(Locale.ENGLISH);
        engine.setLocalizedLookup(false);
        engine.setTimeZone(TimeZone.getTimeZone(ZoneOffset.UTC));
        engine.setDateTimeFormat("yyyy-MM-dd HH:mm:ss");
        engine.setObjectWrapper(new Values());
        engine.setNewBuiltinClassResolver(TemplateClassResolver.ALLOWS_NOTHING_RESOLVER);
        engine.setTemplateExceptionHandler(TemplateExceptionHandler.RETHROW_HANDLER);
        engine.setLogTemplateExceptions(false);
        engine.addAutoImport("ui", "parts.ftlh");
    }

    public Response page(String name, Map<String, ?> values) {
        byte[] html = render(name, values).getBytes(UTF_8);
        return Response.ok(html, HTML)
                .header(HttpHeaders.CONTENT_LENGTH, html.length)
                .build();
    }

    /** The answer to a form that has done its work: the next page, with a notice on it. */
    public Response done(String notice, String page) {
        if (!notice.isEmpty()) {
            visit.leaveNotice(notice);
        }
        String location = visit.root() + page;
        // Given a URI, JAX-RS would add the scheme and the host, which are not the browser's behind a proxy.
        return visit.wantsJson()
                ? Json.ok(Map.of("location", location))
                : Response.status(Response.Status.SEE_OTHER)
                        .header(HttpHeaders.LOCATION, location)
                        .build();
    }

    /** An ID as one segment of a path. */
    public static String segment(Object id) {
        return URLEncoder.encode(id.toString(), UTF_8)
                .replace("+", "%20")
                .replace("%3A", ":")
                .replace("%40", "@");
    }

    String render(String name, Map<String, ?> values) {
        Map<String, Object> model = new HashMap<>(values);
        model.put("root", visit.root());
        model.put("mayChange", visit.mayChange());
        model.put("mayDispatch", visit.has(Role.DISPATCHER));
        model.put("agency", visit.signedIn().flatMap(Operator::agency).map(AgencyName::value));
        // Only the pages that show agencies ask, so the others need no database for it.
        model.put("severalAgencies", (TemplateMethodModelEx)
                none -> agencies.agencies().areSeveral());
        model.put("passwordOf", (TemplateMethodModelEx)
                user -> passwords.status(new McpttId(user.get(0).toString())));
        visit.operator()
                .ifPresent(operator -> model.putAll(
                        Map.of("operator", operator, "csrf", visit.token(), "notice", visit.takeNotice())));
        try {
            StringWriter html = new StringWriter();
            engine.getTemplate(name + ".ftlh").process(model, html);
            return html.toString();
        } catch (IOException | TemplateException e) {
            throw new IllegalStateException(e);
        }
    }

    /** To a template, an empty optional is a missing value. */
    private static final class Values extends DefaultObjectWrapper {
        Values() {
            super(Configuration.VERSION_2_3_34);
        }

        @Override
        protected @Nullable TemplateModel handleUnknownType(Object value) throws TemplateModelException {
            if (value instanceof Optional<?> optional) {
                return wrap(optional.orElse(null));
            }
            if (value instanceof OptionalInt number) {
                return number.isPresent() ? wrap(number.getAsInt()) : null;
            }
            return value instanceof Instant time
                    ? new SimpleDate(Date.from(time), TemplateDateModel.DATETIME)
                    : super.handleUnknownType(value);
        }
    }
}
