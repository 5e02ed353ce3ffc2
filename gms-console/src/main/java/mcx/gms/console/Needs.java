package mcx.gms.console;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import mcx.gms.operator.Role;

/** Who may use a route. {@link Permissions} refuses a route that does not say. */
@Target(ElementType.METHOD)
@Retention(RetentionPolicy.RUNTIME)
public @interface Needs {
    /** Where a route may act. */
    enum Reach {
        /** The route is open to whomever {@link Guard} lets through, with or without a role. */
        OPEN,
        /** The path's {@code group} and {@code user} must be of the operator's agency. */
        OWN,
        /** The same, but the group may also be shared with that agency. */
        SHARED,
        /** The same, but the user may be of any agency if the group is the operator's. */
        MEMBER,
        /** For server-wide operators only. */
        SERVER
    }

    Role role();

    Reach reach() default Reach.OWN;
}
