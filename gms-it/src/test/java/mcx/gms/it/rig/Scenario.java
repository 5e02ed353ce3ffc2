package mcx.gms.it.rig;

import static org.awaitility.Awaitility.await;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;

/** What the tests of both tiers are written in. Each test has users of its own. */
public abstract class Scenario {
    public static final String PROXY = "sip:gms-proxy@example.com";
    public static final String MCS_SERVER = "sip:mcptt-server@example.com";
    public static final String PARTNER = "sip:gms@partner.example.net";
    public static final String OUTSIDE_FUNCTION = "sip:mcptt@partner.example.net";
    public static final String ADMINISTRATOR = "sip:fleet-admin@example.com";

    protected final String owner = newUser("owner");
    protected final String alice = newUser("alice");
    protected final String bob = newUser("bob");
    protected final String stranger = newUser("stranger");

    private final List<SipAgent> agents = new ArrayList<>();

    protected abstract ServerUnderTest server();

    @AfterEach
    void closeAgents() {
        agents.forEach(SipAgent::close);
    }

    public static String newUser(String name) {
        return "sip:" + name + "-" + UUID.randomUUID().toString().substring(0, 8) + "@example.com";
    }

    protected String token(String user) {
        return server().token(user);
    }

    protected Xcap as(String user) {
        return new Xcap(server()).bearer(token(user));
    }

    /** Creates the group in the owner's tree, and returns its entity tag. */
    protected String create(GroupXml group) {
        return as(owner).put(group.in(owner), group).expect(201).etag();
    }

    protected String replace(GroupXml group) {
        return as(owner).put(group.in(owner), group).expect(200).etag();
    }

    protected KeyRing keysOf(String user) {
        return new KeyRing(user, server(), "sip:gms@example.com");
    }

    /** A subscription whose first NOTIFY is still to be taken. */
    protected Call subscribed(String user, String... uris) {
        Call call = call(user);
        subscribe(call).token(token(user)).resources(uris).send().expect(200);
        return call;
    }

    /** The agent is closed when the test ends. */
    protected SipAgent keep(SipAgent agent) {
        agents.add(agent);
        return agent;
    }

    protected SipAgent udp() {
        return keep(server().agent("UDP"));
    }

    protected SipAgent tcp() {
        return keep(server().agent("TCP"));
    }

    protected Call call(String user) {
        return udp().call(user, PROXY);
    }

    /** A client that has not logged on. */
    protected Radio radio(String user) {
        return new Radio(udp(), user, token(user));
    }

    /** A logged-on user with every right. */
    protected Radio dispatcher() {
        String user = newUser("dispatcher");
        server().sql("insert into user_profile values (?, true, true, true, true)", user);
        return radio(user).logOn();
    }

    /** Creates a group of these members, and returns its ID. */
    protected String groupOf(String... members) {
        GroupXml group = GroupXml.of(members);
        create(group);
        return group.id();
    }

    public static Request subscribe(Call call) {
        return call.request("SUBSCRIBE").header("Event", "xcap-diff").header("Expires", 600);
    }

    /** A subscription whose first NOTIFY has been taken. */
    protected Call watching(String user, String... uris) {
        Call call = subscribed(user, uris);
        call.next();
        return call;
    }

    protected void awaitRemoval(Call subscription) {
        await().atMost(Duration.ofSeconds(30))
                .until(() -> server().sql("select id from subscription where call_id = ?", subscription.id())
                        .isEmpty());
    }

    /** Waits until every change so far has been told to all who watch it, and they have answered. */
    protected void awaitQuiet(Call subscription) {
        await().atMost(Duration.ofSeconds(30))
                .until(() -> server().sql(
                                "select 1 from change union all select 1 from subscription where call_id = ? and (due_at is not null or lease_until is not null)",
                                subscription.id())
                        .isEmpty());
    }

    /** Starts all calls at the same moment. */
    public static <T> List<T> atOnce(int count, IntFunction<T> task) {
        ExecutorService threads = Executors.newFixedThreadPool(count);
        CyclicBarrier start = new CyclicBarrier(count);
        try {
            return IntStream.range(0, count)
                    .mapToObj(i -> threads.submit(() -> {
                        start.await();
                        return task.apply(i);
                    }))
                    .toList()
                    .stream()
                    .map(result -> Unchecked.get(result::get))
                    .toList();
        } finally {
            threads.shutdownNow();
        }
    }
}
