package mcx.gms.console;

import static java.util.stream.Collectors.toSet;

import jakarta.enterprise.inject.Instance;
import jakarta.inject.Inject;
import jakarta.ws.rs.core.Application;
import java.util.Set;
import java.util.stream.Stream;

/** The JAX-RS application. */
public class ConsoleApplication extends Application {
    @Inject
    Instance<Routes> routes;

    @Inject
    Failures failures;

    @Inject
    Permissions permissions;

    /** RESTEasy cannot itself make a resource whose constructor is injected. */
    @Override
    @SuppressWarnings("deprecation")
    public Set<Object> getSingletons() {
        return Stream.concat(routes.stream(), Stream.of(failures, permissions)).collect(toSet());
    }
}
