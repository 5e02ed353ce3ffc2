package mcx.gms.rest.jmx;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;

/** What an operator can do over JMX. A refusal comes as an {@link IllegalArgumentException} that names its cause. */
public interface OperationsMBean {
    /** What a JMX client shows for an operation or a parameter. */
    @Retention(RetentionPolicy.RUNTIME)
    @interface Shown {
        String value();
    }

    @Shown("Revokes a group's keys, so that its members get new ones")
    void rekey(@Shown("group") String group);

    @Shown("Forms a temporary group from comma-separated group IDs, and returns its ID")
    String regroup(@Shown("groups") String groups);

    @Shown("Dissolves a temporary group")
    void tearDown(@Shown("group") String group);

    @Shown("Affiliates a user who is logged on to a group")
    void affiliate(@Shown("user") String user, @Shown("group") String group);

    @Shown("Ends a user's affiliation to a group")
    void deaffiliate(@Shown("user") String user, @Shown("group") String group);

    @Shown("Logs a user off at one client")
    void logOff(@Shown("user") String user, @Shown("client") String client);

    @Shown("Cuts a user off on every node, and rekeys the user's groups")
    void suspend(@Shown("user") String user);

    @Shown("Serves a suspended user again")
    void resume(@Shown("user") String user);
}
