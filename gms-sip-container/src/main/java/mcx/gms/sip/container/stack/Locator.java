package mcx.gms.sip.container.stack;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.Function;
import java.util.stream.Stream;
import mcx.gms.sip.container.dns.Dns;
import org.xbill.DNS.NAPTRRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.NameTooLongException;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.TextParseException;
import org.xbill.DNS.Type;

/** Finds the targets of a next hop, in the order of RFC 3263 4.1 and 4.2. */
final class Locator {
    private static final Map<String, String> TRANSPORT_OF_SERVICE =
            Map.of("SIP+D2U", "UDP", "SIP+D2T", "TCP", "SIPS+D2T", "TLS");
    private static final Map<String, String> SRV_LABELS =
            Map.of("UDP", "_sip._udp", "TCP", "_sip._tcp", "TLS", "_sips._tcp");

    private final Dns dns;
    private final List<String> transports;
    private final Set<Integer> addressTypes;

    /**
     * @param transports those that the server has, in the order in which SRV records are tried
     * @param local where its sockets are bound, which decides between IPv4 and IPv6
     */
    Locator(Dns dns, List<String> transports, InetAddress local) {
        this.dns = dns;
        this.transports = transports;
        this.addressTypes = typeOf(local) == Type.AAAA && local.isAnyLocalAddress()
                ? Set.of(Type.A, Type.AAAA)
                : Set.of(typeOf(local));
    }

    /** A name in the hosts file is not asked of DNS at all. */
    List<Candidate> candidates(NextHop hop) {
        if (hop.address().isPresent()) {
            return targets(List.of(hop.address().get()), hop::at);
        }
        return List.of(lookup(() -> {
            Name name = name(hop.host());
            return dns.listed(name).thenCompose(listed -> {
                if (!listed.isEmpty() || hop.port() >= 0) {
                    return addresses(name, hop::at);
                }
                return hop.transport().isPresent()
                        ? withoutNaptr(hop, name, List.of(hop.transport().get()))
                        : withNaptr(hop, name);
            });
        }));
    }

    private CompletableFuture<List<Candidate>> withNaptr(NextHop hop, Name name) {
        return dns.pointers(below("", name)).thenCompose(pointers -> {
            List<Candidate> services = pointers.stream()
                    .filter(pointer -> pointer.getFlags().equalsIgnoreCase("s")
                            && !pointer.getReplacement().equals(Name.root)
                            && transports.contains(transportOf(pointer)))
                    .sorted(Comparator.comparingInt(NAPTRRecord::getOrder).thenComparingInt(NAPTRRecord::getPreference))
                    .map(pointer -> lookup(() -> dns.services(pointer.getReplacement())
                            .thenApply(records -> servers(hop, transportOf(pointer), records))))
                    .toList();
            return services.isEmpty() ? withoutNaptr(hop, name, transports) : completedFuture(services);
        });
    }

    /** The name's own addresses count only if it has no SRV record at all. */
    private CompletableFuture<List<Candidate>> withoutNaptr(NextHop hop, Name name, List<String> allowed) {
        List<CompletableFuture<List<SRVRecord>>> asked = allowed.stream()
                .map(transport -> dns.services(below(SRV_LABELS.getOrDefault(transport, ""), name)))
                .toList();
        return CompletableFuture.allOf(asked.toArray(CompletableFuture<?>[]::new))
                .thenCompose(all -> {
                    if (asked.stream().allMatch(records -> records.join().isEmpty())) {
                        return addresses(name, hop::at);
                    }
                    List<Candidate> servers = new ArrayList<>();
                    for (int i = 0; i < allowed.size(); i++) {
                        servers.addAll(servers(hop, allowed.get(i), asked.get(i).join()));
                    }
                    return completedFuture(servers);
                });
    }

    /** The target "." says that there is no such service. */
    private List<Candidate> servers(NextHop hop, String transport, List<SRVRecord> records) {
        return SrvOrder.of(records, ThreadLocalRandom.current()).stream()
                .filter(server -> !server.getTarget().equals(Name.root))
                .map(server -> lookup(() -> addresses(
                        server.getTarget(),
                        address ->
                                new Target(hop.name(), transport, new InetSocketAddress(address, server.getPort())))))
                .toList();
    }

    private CompletableFuture<List<Candidate>> addresses(Name name, Function<InetAddress, Target> target) {
        return dns.listed(name)
                .thenApply(listed -> !listed.isEmpty()
                        ? targets(listed, target)
                        : Stream.of(Type.A, Type.AAAA)
                                .filter(addressTypes::contains)
                                .map(type -> lookup(
                                        () -> dns.addresses(name, type).thenApply(found -> targets(found, target))))
                                .toList());
    }

    private List<Candidate> targets(List<InetAddress> addresses, Function<InetAddress, Target> target) {
        return addresses.stream()
                .filter(address -> addressTypes.contains(typeOf(address)) && !address.isMulticastAddress())
                .<Candidate>map(target)
                .toList();
    }

    private static Candidate lookup(Candidate.Lookup lookup) {
        return lookup;
    }

    private static int typeOf(InetAddress address) {
        return address instanceof Inet4Address ? Type.A : Type.AAAA;
    }

    private static String transportOf(NAPTRRecord pointer) {
        return TRANSPORT_OF_SERVICE.getOrDefault(pointer.getService().toUpperCase(Locale.ROOT), "");
    }

    private static Name name(String host) {
        try {
            return Name.fromString(host);
        } catch (TextParseException e) {
            throw new IllegalArgumentException("The next hop is no domain name", e);
        }
    }

    /** An absolute name, since the search path is only for addresses. */
    private static Name below(String labels, Name domain) {
        try {
            Name absolute = Name.concatenate(domain, Name.root);
            return labels.isEmpty() ? absolute : Name.concatenate(name(labels), absolute);
        } catch (NameTooLongException e) {
            throw new IllegalArgumentException("The name of the next hop is too long", e);
        }
    }
}
