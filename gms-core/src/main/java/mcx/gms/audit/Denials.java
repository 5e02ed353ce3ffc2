package mcx.gms.audit;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Availability;
import mcx.gms.server.Wakeup;
import mcx.gms.server.Worker;

/** Notes why users are refused. A note costs its request no query: notes gather here, and are stored once a second. */
@Singleton
public final class Denials extends Worker {
    private static final int MAX_WAITING = 2_000;
    private static final int MAX_LENGTH = 400;

    private record Key(McpttId user, String request, String cause) {}

    private record Tally(long times, Instant last) {
        Tally plus(Tally later) {
            return new Tally(times + later.times, later.last);
        }
    }

    /** For each user, the latest last. It and {@link #count} are guarded by this object. */
    private final Map<McpttId, Map<Key, Tally>> waiting = new HashMap<>();

    private final DenialStore store;
    private final Clock clock;
    private int count;

    @Inject
    Denials(DenialStore store, Availability availability, Clock clock) {
        super("gms-denials", new Wakeup(), availability);
        this.store = store;
        this.clock = clock;
    }

    /** Only as many of one user's wait as would be kept, so one user cannot crowd out the others. */
    public synchronized void note(McpttId user, String request, String cause) {
        if (count >= MAX_WAITING) {
            return;
        }
        Map<Key, Tally> own = waiting.computeIfAbsent(user, any -> new LinkedHashMap<>(4, 1, true));
        count -= own.size();
        own.merge(new Key(user, request, cause), new Tally(1, clock.instant()), Tally::plus);
        if (own.size() > DenialStore.KEPT_PER_USER) {
            own.remove(own.keySet().iterator().next());
        }
        count += own.size();
    }

    @Override
    protected void round(Mode mode, boolean everySecond) {
        List<Map<Key, Tally>> taken = everySecond || mode == Mode.STOPPING ? take() : List.of();
        if (!taken.isEmpty()) {
            store.add(taken.stream()
                    .flatMap(own -> own.entrySet().stream())
                    .map(note -> denial(note.getKey(), note.getValue()))
                    .toList());
        }
    }

    private synchronized List<Map<Key, Tally>> take() {
        List<Map<Key, Tally>> taken = List.copyOf(waiting.values());
        waiting.clear();
        count = 0;
        return taken;
    }

    private static Denial denial(Key key, Tally tally) {
        return new Denial(key.user().uri(), line(key.request()), line(key.cause()), tally.times(), tally.last());
    }

    private static String line(String text) {
        return text.codePoints()
                .limit(MAX_LENGTH)
                .map(c -> Character.isISOControl(c) ? ' ' : c)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
    }
}
