package mcx.gms.it.quick;

import io.undertow.Handlers;
import io.undertow.Undertow;
import io.undertow.UndertowOptions;
import io.undertow.security.idm.Account;
import io.undertow.security.idm.Credential;
import io.undertow.security.idm.IdentityManager;
import io.undertow.security.idm.PasswordCredential;
import io.undertow.server.HttpHandler;
import io.undertow.servlet.ServletExtension;
import io.undertow.servlet.Servlets;
import io.undertow.servlet.api.DeploymentInfo;
import io.undertow.servlet.api.DeploymentManager;
import io.undertow.servlet.api.InstanceFactory;
import io.undertow.servlet.util.ImmediateInstanceFactory;
import jakarta.enterprise.inject.spi.CDI;
import jakarta.enterprise.inject.spi.Unmanaged;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.Filter;
import jakarta.servlet.MultipartConfigElement;
import jakarta.ws.rs.core.Application;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.Principal;
import java.util.Set;
import mcx.gms.console.ConsoleApplication;
import mcx.gms.console.Door;
import mcx.gms.console.Guard;
import mcx.gms.it.rig.Unchecked;
import mcx.gms.operator.OperatorFiles;
import mcx.gms.rest.Gate;
import mcx.gms.rest.RawUriFilter;
import mcx.gms.rest.XcapApplication;
import org.bouncycastle.crypto.generators.OpenBSDBCrypt;
import org.jboss.resteasy.core.ResteasyDeploymentImpl;
import org.jboss.resteasy.plugins.server.servlet.HttpServlet30Dispatcher;
import org.jboss.resteasy.spi.ResteasyDeployment;
import org.jboss.weld.environment.se.WeldContainer;

/** XCAP and the console on a bare Undertow, on loopback. Partners and a KMS need a real port to send to. */
final class WebApplications implements AutoCloseable {
    static final String ADMIN_PASSWORD = "for-tests";

    private final WeldContainer beans;
    private final Undertow undertow;

    WebApplications(WeldContainer beans, int port) {
        this.beans = beans;
        HttpHandler xcap = deploy("/", XcapApplication.class, RawUriFilter.class, new Gate.Extension());
        HttpHandler console = deploy("/gms-admin", ConsoleApplication.class, Guard.class, new Door());
        undertow = Undertow.builder()
                .addHttpListener(port, "127.0.0.1", Handlers.path(xcap).addPrefixPath("/gms-admin", console))
                .setServerOption(UndertowOptions.ALLOW_UNESCAPED_CHARACTERS_IN_URL, true)
                .setServerOption(UndertowOptions.DECODE_URL, false)
                .setServerOption(UndertowOptions.MAX_ENTITY_SIZE, 128L << 20)
                .setWorkerThreads(32)
                .build();
        undertow.start();
    }

    /** Writes the file of the first operator, as far as the server itself reads it. */
    static OperatorFiles realmIn(Path configuration) {
        OperatorFiles realm = new OperatorFiles(configuration);
        String hash = OpenBSDBCrypt.generate("2a", ADMIN_PASSWORD.toCharArray(), new byte[16], 4);
        Unchecked.run(() -> {
            Files.createDirectories(realm.directory());
            Files.writeString(realm.file("admin"), hash + " \"gms-admin\"");
        });
        return realm;
    }

    @Override
    public void close() {
        undertow.stop();
    }

    private HttpHandler deploy(
            String root,
            Class<? extends Application> application,
            Class<? extends Filter> filter,
            ServletExtension extension) {
        ResteasyDeployment resources = new ResteasyDeploymentImpl();
        resources.setApplication(injected(application));
        InstanceFactory<Filter> oneFilter = new ImmediateInstanceFactory<>(injected(filter));
        DeploymentInfo deployment = Servlets.deployment()
                .setDeploymentName(root)
                .setContextPath(root)
                .setClassLoader(getClass().getClassLoader())
                .addServletContextAttribute(ResteasyDeployment.class.getName(), resources)
                .addServlet(Servlets.servlet(HttpServlet30Dispatcher.class)
                        .addMapping("/*")
                        .setMultipartConfig(new MultipartConfigElement("")))
                .addFilter(Servlets.filter("all", filter, oneFilter))
                .addFilterUrlMapping("all", "/*", DispatcherType.REQUEST)
                .setDefaultRequestEncoding("UTF-8")
                .addServletExtension((info, context) -> {
                    // On one class path, Undertow finds the extensions of both applications.
                    info.getInitialHandlerChainWrappers().clear();
                    extension.handleDeployment(info, context);
                });
        if (application == ConsoleApplication.class) {
            deployment
                    .setLoginConfig(Servlets.loginConfig("BASIC", "gms-operators"))
                    .setIdentityManager(new FirstOperator());
        }
        DeploymentManager manager = Servlets.newContainer().addDeployment(deployment);
        // The extensions find their beans through the process's one provider, and several servers start at a time.
        synchronized (CDI.class) {
            CDI.setCDIProvider(() -> beans);
            manager.deploy();
        }
        return Unchecked.get(manager::start);
    }

    private <T> T injected(Class<T> type) {
        return new Unmanaged<>(beans.getBeanManager(), type)
                .newInstance()
                .produce()
                .inject()
                .get();
    }

    /** In the place of Elytron's realm, the operator that a first run makes. */
    private static final class FirstOperator implements IdentityManager, Account {
        @Override
        public Account verify(String name, Credential credential) {
            return name.equals("admin")
                            && ADMIN_PASSWORD.equals(new String(((PasswordCredential) credential).getPassword()))
                    ? this
                    : null;
        }

        @Override
        public Account verify(Account account) {
            return account;
        }

        @Override
        public Account verify(Credential credential) {
            return null;
        }

        @Override
        public Principal getPrincipal() {
            return () -> "admin";
        }

        @Override
        public Set<String> getRoles() {
            return Set.of("gms-admin");
        }
    }
}
