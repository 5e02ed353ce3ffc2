package mcx.gms.sip.container;

import static java.util.Objects.requireNonNull;

import io.netty.util.NetUtil;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.StandardProtocolFamily;
import java.nio.channels.DatagramChannel;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jboss.as.network.ManagedBinding;
import org.jboss.as.network.SocketBinding;
import org.jboss.msc.Service;
import org.jboss.msc.service.ServiceActivator;
import org.jboss.msc.service.ServiceActivatorContext;
import org.jboss.msc.service.ServiceBuilder;
import org.jboss.msc.service.ServiceName;
import org.jboss.msc.service.StartContext;
import org.jboss.msc.service.StopContext;

/** Takes the SIP addresses from WildFly's socket bindings {@code gms-sip} and {@code gms-sips}. */
public final class SocketBindings {
    private static final String CAPABILITY = "org.wildfly.network.socket-binding.";
    private static final String PLAIN = "gms-sip";
    private static final String SECURE = "gms-sips";
    private static final Map<String, CompletableFuture<InetSocketAddress>> ADDRESSES =
            Map.of(PLAIN, new CompletableFuture<>(), SECURE, new CompletableFuture<>());

    private SocketBindings() {}

    /** WildFly finds this class through the service loader, and calls it when it deploys the archive. */
    public static final class Activator implements ServiceActivator {

        @Override
        public void activate(ServiceActivatorContext context) {
            ADDRESSES.forEach((name, address) -> {
                ServiceBuilder<?> service = context.getServiceTarget().addService();
                Supplier<SocketBinding> binding = service.requires(ServiceName.parse(CAPABILITY + name));
                service.setInstance(new Use(binding, address)).install();
            });
        }
    }

    public static InetSocketAddress plain() {
        return address(PLAIN);
    }

    public static InetSocketAddress secure() {
        return address(SECURE);
    }

    private static InetSocketAddress address(String name) {
        try {
            return requireNonNull(ADDRESSES.get(name))
                    .orTimeout(30, TimeUnit.SECONDS)
                    .join();
        } catch (CompletionException e) {
            throw new IllegalStateException("WildFly has no socket binding named " + name, e);
        }
    }

    /** While it runs, the console shows the binding as bound. */
    private record Use(Supplier<SocketBinding> binding, CompletableFuture<InetSocketAddress> address)
            implements Service {

        @Override
        public void start(StartContext context) {
            SocketBinding used = binding.get();
            used.getSocketBindings()
                    .getNamedRegistry()
                    .registerBinding(ManagedBinding.Factory.createSimpleManagedBinding(used));
            address.complete(asBound(used.getSocketAddress()));
        }

        /**
         * WildFly reports {@code ::} as {@code 0.0.0.0}, since a JVM with IPv6 binds both alike. To an IPv6 address it may add
         * the interface's name, for which neither SIP nor SDP has a place.
         */
        private static InetSocketAddress asBound(InetSocketAddress socket) {
            InetAddress address = socket.getAddress();
            if (address.isAnyLocalAddress() && hasIpv6()) {
                return new InetSocketAddress("::", socket.getPort());
            }
            return address.isLinkLocalAddress()
                    ? socket
                    : new InetSocketAddress(NetUtil.bytesToIpAddress(address.getAddress()), socket.getPort());
        }

        private static boolean hasIpv6() {
            try (DatagramChannel probe = DatagramChannel.open(StandardProtocolFamily.INET6)) {
                return probe.isOpen();
            } catch (IOException | UnsupportedOperationException ipv4Only) {
                return false;
            }
        }

        @Override
        public void stop(StopContext context) {
            binding.get()
                    .getSocketBindings()
                    .getNamedRegistry()
                    .unregisterBinding(binding.get().getName());
        }
    }
}
