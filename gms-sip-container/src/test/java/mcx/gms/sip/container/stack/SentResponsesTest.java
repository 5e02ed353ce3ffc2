package mcx.gms.sip.container.stack;

import static org.assertj.core.api.Assertions.assertThat;

import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;

/** What is remembered of UDP transactions. */
class SentResponsesTest {

    private static final InetSocketAddress PEER = new InetSocketAddress(InetAddress.getLoopbackAddress(), 5060);

    private final List<byte[]> repeated = new ArrayList<>();

    private boolean enter(SentResponses replies, String key) {
        return replies.enter(key, (bytes, to) -> repeated.add(bytes));
    }

    @Test
    void aRepeatIsSilentUntilThereIsAnAnswer() {
        SentResponses replies = new SentResponses(Duration.ofHours(1), 10_000);
        assertThat(List.of(enter(replies, "a"), enter(replies, "a"))).containsExactly(true, false);
        assertThat(repeated).isEmpty();

        replies.keep("a", new byte[] {7}, PEER);

        assertThat(enter(replies, "a")).isFalse();
        assertThat(repeated).containsExactly(new byte[] {7});
    }

    @Test
    void anAnswerIsForgottenAfterItsTime() {
        SentResponses replies = new SentResponses(Duration.ZERO, 10_000);
        replies.keep("a", new byte[1], PEER);

        assertThat(enter(replies, "a")).isTrue();
    }

    @Property(seed = "4", tries = 100)
    void theOldestMakeRoomAndTheLatestStays(
            @ForAll @Size(min = 1) List<@IntRange(min = 1000, max = 3000) Integer> sizes) {
        SentResponses replies = new SentResponses(Duration.ofHours(1), 10_000);
        for (int i = 0; i < sizes.size(); i++) {
            enter(replies, "key " + i);
            replies.keep("key " + i, new byte[sizes.get(i)], PEER);
        }

        assertThat(replies.size()).isBetween(Math.min(3, sizes.size()), 10);
        assertThat(enter(replies, "key " + (sizes.size() - 1))).isFalse();
    }
}
