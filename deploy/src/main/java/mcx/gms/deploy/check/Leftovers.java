package mcx.gms.deploy.check;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import mcx.gms.deploy.Failure;

/** The registrations, log-ons and subscriptions that the check has not ended yet. A step that fails leaves some. */
final class Leftovers {
    private final Map<Object, Runnable> endings = new LinkedHashMap<>();

    void add(Object begun, Runnable ending) {
        endings.put(begun, ending);
    }

    void remove(Object ended) {
        endings.remove(ended);
    }

    /** The newest first. It gives up at the first failure, so that a server that is silent is waited for only once. */
    void endAll() {
        List<Runnable> newestFirst = new ArrayList<>(endings.values());
        Collections.reverse(newestFirst);
        try {
            newestFirst.forEach(Runnable::run);
        } catch (Failure failure) {
            Steps.skipped("the rest of the clean-up, which lapses within two minutes: " + failure.getMessage());
        }
    }
}
