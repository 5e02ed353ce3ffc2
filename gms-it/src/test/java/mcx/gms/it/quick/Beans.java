package mcx.gms.it.quick;

import io.undertow.servlet.handlers.ServletRequestContext;
import jakarta.enterprise.event.Observes;
import jakarta.enterprise.inject.literal.InjectLiteral;
import jakarta.enterprise.inject.spi.AfterBeanDiscovery;
import jakarta.enterprise.inject.spi.AnnotatedMember;
import jakarta.enterprise.inject.spi.Extension;
import jakarta.enterprise.inject.spi.ProcessAnnotatedType;
import jakarta.enterprise.inject.spi.ProcessBeanAttributes;
import jakarta.inject.Singleton;
import jakarta.servlet.http.HttpServletRequest;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Method;
import java.lang.reflect.Proxy;
import java.time.Clock;
import java.util.Map;
import java.util.Set;
import mcx.gms.console.ConsoleApplication;
import mcx.gms.rest.XcapApplication;
import org.jboss.weld.bootstrap.spi.BeanDiscoveryMode;
import org.jboss.weld.environment.se.Weld;
import org.jboss.weld.environment.se.WeldContainer;

/** Has Weld wire the product's beans as WildFly would. Objects of the test's take the place of those that need WildFly. */
final class Beans implements Extension {
    private static final Set<String> LEFT_OUT = Set.of(
            "ConfiguredSettings",
            "SipEndpoint",
            "SipCheck",
            "DatabaseCheck",
            "ManagementMetrics",
            "MBeans",
            "OperatorFiles",
            "Operations");

    private final Map<Class<?>, Object> given;

    private Beans(Map<Class<?>, Object> given) {
        this.given = given;
    }

    /** @param given by the types as which they are injected */
    static WeldContainer wire(Map<Class<?>, Object> given) {
        return new Weld("gms-" + System.identityHashCode(given))
                .addPackages(true, XcapApplication.class, ConsoleApplication.class)
                .setBeanDiscoveryMode(BeanDiscoveryMode.ALL)
                .addExtension(new Beans(given))
                .property("org.jboss.weld.xml.disableValidating", true)
                .property("org.jboss.weld.bootstrap.concurrentDeployment", false)
                .property("org.jboss.weld.bootstrap.preloaderThreadPoolSize", 0)
                .skipShutdownHook()
                .initialize();
    }

    <T> void choose(@Observes ProcessAnnotatedType<T> found) {
        Class<T> type = found.getAnnotatedType().getJavaClass();
        if (!type.getName().startsWith("mcx.gms.")) {
            return;
        }
        if (!type.isAnnotationPresent(Singleton.class) || LEFT_OUT.contains(type.getSimpleName())) {
            found.veto();
        } else {
            // The data source and the persistence unit, which WildFly would look up.
            found.configureAnnotatedType()
                    .filterFields(
                            field -> given.containsKey(field.getJavaMember().getType())
                                    && !field.getAnnotations().isEmpty())
                    .forEach(field -> field.removeAll().add(InjectLiteral.INSTANCE));
        }
    }

    void dropTheSystemClock(@Observes ProcessBeanAttributes<Clock> clock) {
        if (clock.getAnnotated() instanceof AnnotatedMember<?>) {
            clock.veto();
        }
    }

    void add(@Observes AfterBeanDiscovery beans) {
        given.forEach((type, object) ->
                beans.addBean().addType(type).scope(Singleton.class).createWith(context -> object));
        beans.addBean()
                .addType(HttpServletRequest.class)
                .createWith(context -> Proxy.newProxyInstance(
                        getClass().getClassLoader(),
                        new Class<?>[] {HttpServletRequest.class},
                        (proxy, method, arguments) -> onCurrentRequest(method, arguments)));
    }

    private static Object onCurrentRequest(Method method, Object[] arguments) throws Throwable {
        try {
            return method.invoke(ServletRequestContext.requireCurrent().getServletRequest(), arguments);
        } catch (InvocationTargetException e) {
            throw e.getCause();
        }
    }
}
