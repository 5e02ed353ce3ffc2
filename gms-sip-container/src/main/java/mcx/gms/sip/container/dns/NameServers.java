package mcx.gms.sip.container.dns;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.xbill.DNS.DClass;
import org.xbill.DNS.Message;
import org.xbill.DNS.Name;
import org.xbill.DNS.NameTooLongException;
import org.xbill.DNS.Rcode;
import org.xbill.DNS.Record;
import org.xbill.DNS.SimpleResolver;
import org.xbill.DNS.config.ResolvConfResolverConfigProvider;

/** Asks DNS servers in turn. Unlike dnsjava's {@code ExtendedResolver}, it also goes on after SERVFAIL and REFUSED. */
final class NameServers {
    /** How long each server is waited for, in the first round and in the second. */
    private static final List<Duration> PATIENCE = List.of(Duration.ofSeconds(1), Duration.ofSeconds(3));

    private final List<InetSocketAddress> servers;
    private final List<Name> searchPath;
    private final int dotsOfFullName;
    private final DnsSockets sockets;

    /** The index of the one that has answered last. */
    private volatile int first;

    private NameServers(
            List<InetSocketAddress> servers, List<Name> searchPath, int dotsOfFullName, DnsSockets sockets) {
        this.servers = servers;
        this.searchPath = searchPath;
        this.dotsOfFullName = dotsOfFullName;
        this.sockets = sockets;
    }

    static NameServers of(List<InetSocketAddress> servers, DnsSockets sockets) {
        return new NameServers(servers, List.of(), 0, sockets);
    }

    /** Reads {@code /etc/resolv.conf}. */
    static NameServers ofSystem(DnsSockets sockets) {
        ResolvConfResolverConfigProvider system = new ResolvConfResolverConfigProvider();
        system.initialize();
        List<InetSocketAddress> servers = system.servers().isEmpty()
                ? List.of(new InetSocketAddress(InetAddress.getLoopbackAddress(), SimpleResolver.DEFAULT_PORT))
                : system.servers();
        return new NameServers(servers, system.searchPaths(), system.ndots(), sockets);
    }

    /** A name that is not absolute is also tried in the domains of the search path. */
    CompletableFuture<Answer> ask(Name name, int type) {
        return search(fullNames(name, searchPath, dotsOfFullName), type);
    }

    /** In the order of resolv.conf(5). */
    static List<Name> fullNames(Name name, List<Name> searchPath, int dotsOfFullName) {
        List<Name> domains = new ArrayList<>(searchPath);
        domains.add(name.labels() > dotsOfFullName ? 0 : domains.size(), Name.root);
        return domains.stream()
                .flatMap(domain -> within(name, domain))
                .distinct()
                .toList();
    }

    private static Stream<Name> within(Name name, Name domain) {
        try {
            return Stream.of(Name.concatenate(name, domain));
        } catch (NameTooLongException impossibleName) {
            return Stream.empty();
        }
    }

    /** That a name is missing is known only if each query has been answered. */
    private CompletableFuture<Answer> search(List<Name> names, int type) {
        CompletableFuture<Answer> asked = query(Record.newRecord(names.get(0), type, DClass.IN), first, 0);
        return names.size() == 1
                ? asked
                : ifFound(asked, () -> {
                    CompletableFuture<Answer> rest = search(names.subList(1, names.size()), type);
                    return ifFound(rest, () -> asked.thenCompose(none -> rest));
                });
    }

    private static CompletableFuture<Answer> ifFound(
            CompletableFuture<Answer> asked, Supplier<CompletableFuture<Answer>> otherwise) {
        return asked.handle(
                        (answer, failure) -> answer != null && !answer.records().isEmpty())
                .thenCompose(found -> found ? asked : otherwise.get());
    }

    private CompletableFuture<Answer> query(Record question, int start, int attempt) {
        int index = (start + attempt) % servers.size();
        SimpleResolver server = new SimpleResolver(servers.get(index));
        server.setIoClientFactory(sockets);
        server.setTimeout(PATIENCE.get(attempt / servers.size()));
        Message query = Message.newQuery(question);
        return server.sendAsync(query, Runnable::run)
                .toCompletableFuture()
                .thenCompose(response -> {
                    if (response.getRcode() != Rcode.NOERROR && response.getRcode() != Rcode.NXDOMAIN) {
                        return CompletableFuture.<Answer>failedFuture(
                                new IOException(Rcode.string(response.getRcode()) + " from " + server.getAddress()));
                    }
                    first = index;
                    return CompletableFuture.completedFuture(Answer.of(response.normalize(query), question.getType()));
                })
                .exceptionallyCompose(failure -> attempt + 1 < PATIENCE.size() * servers.size()
                                && !(failure.getCause() instanceof DnsSockets.Displaced)
                        ? query(question, start, attempt + 1)
                        : CompletableFuture.failedFuture(failure));
    }
}
