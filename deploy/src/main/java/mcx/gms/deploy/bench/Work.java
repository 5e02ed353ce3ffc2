package mcx.gms.deploy.bench;

import java.util.function.Function;

/** The kinds of work, each with the ratio to Kamailio's rate that is the target. */
public enum Work {
    GET("document GET", 2.5, Documents.Reading::new),
    ELEMENT("element GET", 2.5, Documents.ReadingEntries::new),
    PUT("document PUT", 1.0, Documents.Writing::new),
    SUBSCRIBE("SUBSCRIBE with first NOTIFY", 1.5, Subscribing::new),
    FANOUT("one change to 5,000 watchers", 2.0, FanOut::new),
    AFFILIATE("PUBLISH until notified", 1.0, Affiliating::new),
    PROFILE("profile GET, 200 groups", 1.0, LoadTarget::readingProfiles);

    final String title;
    final double target;

    @SuppressWarnings("ImmutableEnumChecker") // A constructor has no state.
    private final Function<LoadTarget, Workload> scene;

    Work(String title, double target, Function<LoadTarget, Workload> scene) {
        this.title = title;
        this.target = target;
        this.scene = scene;
    }

    Workload on(LoadTarget server) {
        return scene.apply(server);
    }
}
