package mcx.gms.deploy.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Every user watches one group. An operation is one NOTIFY, timed from the request that makes the change. */
final class FanOut implements Workload {

    private static final Duration PATIENCE = Duration.ofSeconds(60);

    private final LoadTarget server;
    private final List<SipAgent.Call> watchers = new ArrayList<>();
    private int turn;

    FanOut(LoadTarget server) {
        this.server = server;
        Load.each(
                server.reactor,
                "subscribing to " + server.name,
                Fleet.USERS,
                (user, ending) -> watchers.add(server.sip.subscribe(server.watchGroup(user, Fleet.EVERYONE), ending)));
    }

    /** Each change waits until the last has been acknowledged by all. */
    @Override
    public Tally round(Duration time) {
        Tally tally = new Tally();
        long end = System.nanoTime() + time.toNanos();
        do {
            change(tally);
        } while (System.nanoTime() < end);
        return tally;
    }

    private void change(Tally tally) {
        long start = System.nanoTime();
        Set<SipAgent.Call> waiting = new HashSet<>(watchers);
        watchers.forEach(watcher -> watcher.onNotify(notify -> {
            if (server.reportsChange(notify, turn) && waiting.remove(watcher)) {
                tally.record(Outcome.DONE, start);
            }
        }));
        Load.each(
                server.reactor,
                "a change in " + server.name,
                1,
                (number, ending) -> server.changeEveryone(++turn, ending));
        server.reactor.runUntil(() -> waiting.isEmpty() || System.nanoTime() - start > PATIENCE.toNanos());
        waiting.forEach(missed -> tally.record(Outcome.FAILED, start));
    }

    @Override
    public void clear() {
        Subscribing.end(server, watchers);
    }
}
