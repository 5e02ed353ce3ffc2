package mcx.gms.sip.container.stack;

import java.util.List;
import java.util.concurrent.CompletableFuture;

/** A target, or a lookup that is not made until those before it have failed. */
sealed interface Candidate permits Target, Candidate.Lookup {
    /** Gives further candidates, the best first. */
    non-sealed interface Lookup extends Candidate {
        CompletableFuture<List<Candidate>> make();
    }
}
