package mcx.gms.rest.jmx;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.lang.reflect.Method;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import javax.management.MBeanInfo;
import javax.management.MBeanOperationInfo;
import javax.management.MBeanParameterInfo;
import javax.management.StandardMBean;
import mcx.gms.admin.Fields;
import mcx.gms.admin.GroupAdmin;
import mcx.gms.admin.UserAdmin;
import mcx.gms.admin.UserSuspension;
import mcx.gms.audit.Actor;
import mcx.gms.identity.ClientId;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Refusal;
import org.jboss.as.controller.AccessAuditContext;
import org.jspecify.annotations.Nullable;

/** Calls the operators' use cases, in the name of whoever has signed in to WildFly's management. */
@Singleton
final class Operations extends StandardMBean implements OperationsMBean {
    private final GroupAdmin groups;
    private final UserAdmin users;
    private final UserSuspension suspension;

    @Inject
    Operations(GroupAdmin groups, UserAdmin users, UserSuspension suspension) {
        super(OperationsMBean.class, false);
        this.suspension = suspension;
        this.groups = groups;
        this.users = users;
    }

    @Override
    public void rekey(String group) {
        run(operator -> groups.rekey(operator, new GroupId(given(group))));
    }

    @Override
    public String regroup(String constituents) {
        return call(operator -> groups.patch(
                        operator,
                        Stream.of(given(constituents).split(",", -1))
                                .map(id -> new GroupId(id.strip()))
                                .toList(),
                        Fields.NONE)
                .uri());
    }

    @Override
    public void tearDown(String group) {
        run(operator -> groups.tearDown(operator, new GroupId(given(group))));
    }

    @Override
    public void affiliate(String user, String group) {
        run(operator -> users.affiliate(operator, new McpttId(given(user)), new GroupId(given(group))));
    }

    @Override
    public void deaffiliate(String user, String group) {
        run(operator -> users.deaffiliate(operator, new McpttId(given(user)), new GroupId(given(group))));
    }

    @Override
    public void logOff(String user, String client) {
        run(operator -> users.logOff(operator, new McpttId(given(user)), new ClientId(given(client))));
    }

    @Override
    public void suspend(String user) {
        run(operator -> suspension.suspend(operator, new McpttId(given(user))));
    }

    @Override
    public void resume(String user) {
        run(operator -> suspension.resume(operator, new McpttId(given(user))));
    }

    @Override
    protected String getDescription(MBeanInfo bean) {
        return "Changes that an operator makes. Each is in the audit trail";
    }

    @Override
    protected String getDescription(MBeanOperationInfo operation) {
        return method(operation).getAnnotation(Shown.class).value();
    }

    @Override
    protected String getParameterName(MBeanOperationInfo operation, MBeanParameterInfo parameter, int position) {
        return method(operation)
                .getParameters()[position]
                .getAnnotation(Shown.class)
                .value();
    }

    private static Method method(MBeanOperationInfo operation) {
        return Stream.of(OperationsMBean.class.getMethods())
                .filter(method -> method.getName().equals(operation.getName()))
                .findFirst()
                .orElseThrow();
    }

    private static String given(@Nullable String argument) {
        return Objects.requireNonNullElse(argument, "").strip();
    }

    private static void run(Consumer<Actor> work) {
        call(operator -> {
            work.accept(operator);
            return true;
        });
    }

    /** A remote client has none of the server's classes, so a refusal must travel as one of the JDK's. */
    @SuppressWarnings("deprecation") // WildFly has no public API that tells an MBean who calls it.
    private static <T> T call(Function<Actor, T> work) {
        String name = Optional.ofNullable(AccessAuditContext.currentAccessAuditContext())
                .map(AccessAuditContext::getSecurityIdentity)
                .map(identity -> identity.getPrincipal().getName())
                .orElse("attached to the JVM");
        try {
            return work.apply(new Actor(name, Actor.Route.JMX));
        } catch (Refusal refusal) {
            throw new IllegalArgumentException(refusal.getMessage());
        }
    }
}
