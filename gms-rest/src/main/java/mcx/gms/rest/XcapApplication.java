package mcx.gms.rest;

import jakarta.inject.Inject;
import jakarta.ws.rs.ApplicationPath;
import jakarta.ws.rs.core.Application;
import java.util.Set;

/** The JAX-RS application. */
@ApplicationPath("/")
public class XcapApplication extends Application {

    @Inject
    XcapResource xcap;

    @Inject
    TrialKmsResource kms;

    @Inject
    LoginResource login;

    /** RESTEasy cannot itself make a resource whose constructor is injected. */
    @Override
    @SuppressWarnings("deprecation")
    public Set<Object> getSingletons() {
        return Set.of(xcap, kms, login, new Answers());
    }
}
