package mcx.gms.operator;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.github.bucket4j.Bucket;
import java.time.Duration;
import mcx.gms.server.Refusal;
import mcx.gms.server.Tokens;

/** Counts the wrong passwords that have come to this node for a name from an address. Other names and addresses lose nothing by them. */
public final class WrongTries {

    private static final int AT_ONCE = 20;
    private static final Duration ONE_MORE = Duration.ofSeconds(1);

    private final Cache<String, Bucket> left = Caffeine.newBuilder()
            .maximumSize(10_000)
            .expireAfterAccess(ONE_MORE.multipliedBy(AT_ONCE))
            .build();

    /** Counts a try. Returns false if none was left. */
    public boolean take(String name, String address) {
        return bucket(name, address).tryConsume(1);
    }

    /** For a try that has turned out to be right. */
    void giveBack(String name, String address) {
        bucket(name, address).addTokens(1);
    }

    public static Refusal refusal() {
        return new Refusal(
                Refusal.Kind.THROTTLED, "Too many wrong passwords for this name have come from your address");
    }

    private Bucket bucket(String name, String address) {
        return left.get(
                address + " " + Tokens.digest(name),
                key -> Bucket.builder()
                        .addLimit(limit -> limit.capacity(AT_ONCE).refillGreedy(1, ONE_MORE))
                        .build());
    }
}
