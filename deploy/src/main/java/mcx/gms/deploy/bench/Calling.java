package mcx.gms.deploy.bench;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.ByteBuffer;
import java.nio.channels.SelectionKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.ToLongFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import mcx.gms.deploy.Failure;
import mcx.gms.deploy.check.KeyHolder;
import mcx.gms.deploy.check.Voice;
import mcx.gms.deploy.check.XcapProbe;
import mcx.gms.kms.TrialKms;
import mcx.gms.mikey.Bytes;

/** Broadcasts by user 0: how soon the floor is granted, and how fast the relay is. */
final class Calling {
    private static final int LISTENERS = 200;
    private static final long PATIENCE_NANOS = Duration.ofSeconds(20).toNanos();
    private static final Pattern INVITED = Pattern.compile("INVITE sip:unit(\\d+)@");

    /** From the INVITE, in nanoseconds. */
    private record Times(long granted, long allTaken) {}

    private final Testbed testbed;
    private final Plan plan;
    private final Table table;
    private final GmsTarget gms;
    private final List<Voice> radios = new ArrayList<>();
    private final ByteBuffer in = ByteBuffer.allocate(1500);
    private int groups;
    private long grantedAt;
    private long lastTakenAt;
    private int taken;
    private Optional<Message> answer = Optional.empty();

    Calling(Testbed testbed, Plan plan, Table table, GmsTarget gms) {
        this.testbed = testbed;
        this.plan = plan;
        this.table = table;
        this.gms = gms;
    }

    void run() throws IOException {
        for (int user = 0; user <= LISTENERS; user++) {
            Voice radio = new Voice(InetAddress.getLoopbackAddress());
            radios.add(radio);
            gms.reactor.register(radio.floor, SelectionKey.OP_READ, key -> readFloor(radio));
        }
        gms.sip.answerWith(invite -> radios.get(Integer.parseInt(INVITED.matcher(invite.text())
                        .results()
                        .findFirst()
                        .orElseThrow()
                        .group(1)))
                .sdp(false));
        gms.logOn(LISTENERS + 1);

        table.head(
                LISTENERS + " listeners, ms from INVITE",
                "Calls",
                "First call",
                "Granted",
                "p99",
                "All have Taken",
                "p99");
        accessTime("Floor control in the clear", newGroup(LISTENERS, Voice.UNPROTECTED));
        uploadKeys();
        accessTime("SRTCP, and XML protection", newGroup(LISTENERS, ""));

        table.head("Relay, packets out", "GMS /s", "Bare loop /s", "Ratio", "By round", "None lost");
        relay(LISTENERS);
        relay(1);
        for (Voice radio : radios) {
            radio.close();
        }
    }

    private void accessTime(String title, int group) {
        Times first = timedCall(group);
        callFor(plan.warmUp(), group);
        List<Times> calls = callFor(plan.round().multipliedBy(plan.rounds()), group);
        table.row(
                title,
                calls.size(),
                first.granted() / 1e6,
                millis(calls, Times::granted, 50),
                millis(calls, Times::granted, 99),
                millis(calls, Times::allTaken, 50),
                millis(calls, Times::allTaken, 99));
    }

    private List<Times> callFor(Duration time, int group) {
        List<Times> calls = new ArrayList<>();
        for (long end = System.nanoTime() + time.toNanos(); System.nanoTime() < end; ) {
            calls.add(timedCall(group));
        }
        return calls;
    }

    private Times timedCall(int group) {
        long start = System.nanoTime();
        SipAgent.Call call = call(group, LISTENERS);
        Times times = new Times(grantedAt - start, lastTakenAt - start);
        hangUp(call, LISTENERS);
        return times;
    }

    private void relay(int listeners) throws IOException {
        SipAgent.Call call = call(newGroup(listeners, Voice.UNPROTECTED), listeners);
        InetSocketAddress server = new InetSocketAddress(
                InetAddress.getLoopbackAddress(),
                Voice.port(answer.orElseThrow().text(), "audio"));
        new Forwarding(plan, table, radios.get(0), radios.subList(1, listeners + 1)).compare(server);
        hangUp(call, listeners);
    }

    private SipAgent.Call call(int group, int listeners) {
        grantedAt = 0;
        taken = 0;
        answer = Optional.empty();
        SipAgent.Call call = gms.sip.invite(
                gms.broadcast(0, group, radios.get(0).sdp(true)), response -> answer = Optional.of(require(response)));
        await("a call is set up", () -> answer.isPresent() && grantedAt != 0 && taken >= listeners);
        return call;
    }

    private void hangUp(SipAgent.Call call, int listeners) {
        long expected = gms.sip.byes() + listeners;
        exchange(call::hangUp);
        await("a call ends", () -> gms.sip.byes() >= expected);
    }

    private void readFloor(Voice radio) throws IOException {
        while (radio.floor.receive(in.clear()) != null) {
            if (Voice.subtype(in) == Voice.TAKEN) {
                taken++;
                lastTakenAt = System.nanoTime();
            } else if (Voice.subtype(in) == Voice.GRANTED && grantedAt == 0) {
                grantedAt = System.nanoTime();
            }
        }
    }

    /** A group of the caller and so many listeners, all affiliated to it alone. */
    private int newGroup(int listeners, String protection) {
        int group = groups++;
        String document = Fleet.document(
                        Fleet.group(group),
                        "Broadcast",
                        Fleet.entries(IntStream.rangeClosed(0, listeners).mapToObj(Fleet::user)))
                .replace("</list-service>", Voice.PREARRANGED + protection + "</list-service>");
        exchange(done -> gms.http.send(
                "PUT",
                gms.path(group),
                gms.credentials(group) + "Content-Type: " + gms.mediaType() + "\r\n",
                document,
                done));
        Load.each(
                gms.reactor,
                "affiliating",
                listeners + 1,
                (user, ending) ->
                        gms.sip.send(gms.publish(user, group, ""), response -> ending.accept(response.ending())));
        return group;
    }

    private void uploadKeys() {
        String kms = URI.create("http://127.0.0.1:" + testbed.httpPort() + "/")
                .resolve(TrialKms.PATH)
                .toString();
        for (int user = 0; user <= LISTENERS; user++) {
            Bytes upload =
                    new KeyHolder(new XcapProbe(kms, testbed.token(Fleet.user(user)))).upload(GmsTarget.FUNCTION);
            SipAgent.Request request = gms.logOn(user, upload);
            exchange(done -> gms.sip.send(request, done));
        }
    }

    private void exchange(Consumer<Consumer<Message>> request) {
        CompletableFuture<Message> response = new CompletableFuture<>();
        request.accept(response::complete);
        await("a request is answered", response::isDone);
        require(response.join());
    }

    private void await(String what, BooleanSupplier done) {
        long end = System.nanoTime() + PATIENCE_NANOS;
        gms.reactor.runUntil(() -> done.getAsBoolean() || System.nanoTime() > end);
        if (!done.getAsBoolean()) {
            throw new Failure("It takes too long until " + what + ". Floor Taken has reached " + taken + " listeners");
        }
    }

    private static Message require(Message response) {
        if (response.ending() != Outcome.DONE) {
            throw new Failure("A request got " + response.status() + " " + response.header("Warning"));
        }
        return response;
    }

    private static double millis(List<Times> calls, ToLongFunction<Times> figure, int percentile) {
        return calls.stream()
                        .mapToLong(figure)
                        .sorted()
                        .skip(calls.size() * (long) percentile / 100)
                        .findFirst()
                        .orElseThrow()
                / 1e6;
    }
}
