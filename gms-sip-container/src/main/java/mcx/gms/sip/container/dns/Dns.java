package mcx.gms.sip.container.dns;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import io.netty.channel.EventLoopGroup;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.File;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.logging.Logger;
import org.jspecify.annotations.Nullable;
import org.xbill.DNS.AAAARecord;
import org.xbill.DNS.ARecord;
import org.xbill.DNS.DClass;
import org.xbill.DNS.NAPTRRecord;
import org.xbill.DNS.Name;
import org.xbill.DNS.Record;
import org.xbill.DNS.SRVRecord;
import org.xbill.DNS.Type;
import org.xbill.DNS.hosts.HostsFileParser;

/** Looks names up, on any thread. A name that nobody answers for has no records. */
public final class Dns implements AutoCloseable {
    private static final Logger LOG = Logger.getLogger(Dns.class.getName());
    private static final int MAX_QUESTIONS = 20_000;
    private static final Duration WAIT_BEFORE_STALE = Duration.ofMillis(500);
    private static final File RESOLV_CONF = new File("/etc/resolv.conf");

    /** In place of a type: what the hosts file has. */
    private static final int LISTED = -1;

    private record Question(Name name, int type) {}

    private final List<InetSocketAddress> configured;
    private final EventLoopGroup loops;
    private final DnsSockets sockets;
    private final HostsFileParser hosts =
            new HostsFileParser(Path.of(System.getProperty("jdk.net.hosts.file", "/etc/hosts")));
    private final LoadingCache<Question, CachedAnswer> answers = Caffeine.newBuilder()
            .executor(Runnable::run)
            .maximumSize(MAX_QUESTIONS)
            .build(this::unasked);

    /** Reads the two files and starts queries. It never waits for an answer. */
    private final ExecutorService thread = Executors.newSingleThreadExecutor(new DefaultThreadFactory("gms-sip-dns"));

    private @Nullable NameServers servers;
    private long resolvConfModified;

    /** Asks these servers, or with none those of the system. */
    public Dns(List<InetSocketAddress> servers, EventLoopGroup loops) {
        this.configured = servers;
        this.loops = loops;
        this.sockets = new DnsSockets(loops);
    }

    /** The name's addresses in the hosts file. */
    public CompletableFuture<List<InetAddress>> listed(Name name) {
        return records(name, LISTED, Dns::address);
    }

    /** Its addresses in DNS, of the type A or AAAA. */
    public CompletableFuture<List<InetAddress>> addresses(Name name, int type) {
        return records(name, type, Dns::address);
    }

    public CompletableFuture<List<SRVRecord>> services(Name name) {
        return records(name, Type.SRV, SRVRecord.class::cast);
    }

    public CompletableFuture<List<NAPTRRecord>> pointers(Name name) {
        return records(name, Type.NAPTR, NAPTRRecord.class::cast);
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private <T> CompletableFuture<List<T>> records(Name name, int type, Function<Record, T> reader) {
        return answers.get(new Question(name, type))
                .records()
                .thenApply(records -> records.stream().map(reader).toList());
    }

    private CachedAnswer unasked(Question question) {
        return new CachedAnswer(
                () -> CompletableFuture.completedFuture(question)
                        .thenComposeAsync(this::ask, thread)
                        .whenComplete((answer, failure) -> {
                            if (failure != null) {
                                LOG.fine(() -> "DNS has no answer to " + question + ": " + failure.getMessage());
                            }
                        }),
                task -> loops.schedule(task, WAIT_BEFORE_STALE.toNanos(), TimeUnit.NANOSECONDS)
                        .addListener(run -> {}));
    }

    private CompletableFuture<Answer> ask(Question question) {
        try {
            return question.type() == LISTED
                    ? CompletableFuture.completedFuture(readHosts(Name.concatenate(question.name(), Name.root)))
                    : servers().ask(question.name(), question.type());
        } catch (IOException e) {
            return CompletableFuture.failedFuture(e);
        }
    }

    private Answer readHosts(Name name) throws IOException {
        List<Record> records = new ArrayList<>();
        hosts.getAddressForHost(name, Type.A).ifPresent(ip -> records.add(new ARecord(name, DClass.IN, 0, ip)));
        hosts.getAddressForHost(name, Type.AAAA).ifPresent(ip -> records.add(new AAAARecord(name, DClass.IN, 0, ip)));
        return new Answer(records, Answer.BRIEF);
    }

    private NameServers servers() {
        long modified = configured.isEmpty() ? RESOLV_CONF.lastModified() : 0;
        if (servers == null || modified != resolvConfModified) {
            resolvConfModified = modified;
            servers = configured.isEmpty() ? NameServers.ofSystem(sockets) : NameServers.of(configured, sockets);
        }
        return servers;
    }

    private static InetAddress address(Record found) {
        return found instanceof ARecord ipv4 ? ipv4.getAddress() : ((AAAARecord) found).getAddress();
    }
}
