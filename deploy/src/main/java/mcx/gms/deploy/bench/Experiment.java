package mcx.gms.deploy.bench;

import java.io.IOException;
import java.sql.SQLException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The questions that {@code gms bench} answers. */
public enum Experiment {
    PEER,
    OVERLOAD,
    SCALE,
    SOAK,
    CALL;

    /** The server's settings that differ from the defaults. A talker who never pauses is far beyond the limits of a call. */
    public Map<String, String> settings() {
        return this != CALL
                ? Map.of()
                : Map.of(
                        "gms.calls.enabled",
                        "true",
                        "gms.calls.packets-per-second",
                        "10000000",
                        "gms.calls.talk-seconds",
                        "7200",
                        "gms.calls.silence-seconds",
                        "3600");
    }

    /** The same for a plan. Profiles are served only where they are read, since that adds to the work of each write. */
    public Map<String, String> settings(Plan plan) {
        Map<String, String> settings = new HashMap<>(settings());
        if (plan.work().contains(Work.PROFILE)) {
            settings.put("gms.cms.enabled", "true");
        }
        return settings;
    }

    /** The work of a run that names none. */
    public List<Work> usualWork() {
        return Stream.of(Work.values())
                .filter(work -> this == PEER || work != Work.PROFILE)
                .toList();
    }

    /** Prints a table. Returns whether every operation of a measured round was done or properly refused. */
    public boolean run(Testbed testbed, Plan plan) throws IOException, SQLException {
        try (Reactor reactor = new Reactor()) {
            GmsTarget gms = new GmsTarget(reactor, testbed);
            if (this != CALL) {
                gms.populate();
            }
            Table table = new Table();
            switch (this) {
                case PEER -> new Comparison(plan, table).run(gms, new KamailioTarget(reactor, testbed.startPeer()));
                case OVERLOAD -> new Overload(plan, table).run(gms);
                case SCALE -> new Scale(testbed, plan, table).run(gms);
                case SOAK -> new Soak(testbed, plan, table).run(gms);
                case CALL -> new Calling(testbed, plan, table, gms).run();
            }
            return table.isClean();
        }
    }
}
