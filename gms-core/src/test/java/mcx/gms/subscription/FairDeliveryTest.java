package mcx.gms.subscription;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import mcx.gms.identity.McpttId;
import mcx.gms.server.Worker;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Who waits for whom. A slow NOTIFY is one that the test holds, or one that moves the test's own clock. */
class FairDeliveryTest {
    private final AtomicLong now = new AtomicLong();
    private final AtomicLong ids = new AtomicLong();
    private final Semaphore held = new Semaphore(0);
    private final BlockingQueue<Claim> done = new LinkedBlockingQueue<>();
    private final BlockingQueue<Claim> unsent = new LinkedBlockingQueue<>();
    private final BlockingQueue<Runnable> answers = new LinkedBlockingQueue<>();
    private final Map<Claim, Thread> threads = new ConcurrentHashMap<>();
    private final FairDelivery delivery =
            new FairDelivery(this::sender, outcome -> done.add(outcome.claim()), unsent::add, now::get);

    @AfterEach
    void stop() {
        held.release(1000);
        delivery.stop();
    }

    private FairDelivery.Sender sender(List<Claim> batch) {
        return (claim, outcome) -> {
            assertThat(batch).contains(claim);
            threads.put(claim, Thread.currentThread());
            Runnable answer = () -> outcome.accept(new Outcome.Ended(claim));
            switch (claim.subscription().interest()) {
                case "held" -> held.acquireUninterruptibly();
                case "slow" -> now.addAndGet(FairDelivery.SHARE.toNanos() * 2 / 3);
                case "broken" -> throw new StackOverflowError();
                case "large" -> {
                    answers.add(answer);
                    return FairDelivery.MAX_UNANSWERED_CHARACTERS;
                }
                default -> {}
            }
            answer.run();
            return 0;
        };
    }

    private Claim claim(String user, String kind) {
        Dialog dialog = new Dialog(new Dialog.Id("call", "local", "remote"), "", "", "", List.of(), "");
        Subscription subscription = new Subscription(
                dialog,
                new EventType("test", ""),
                new McpttId("sip:" + user + "@example.com"),
                kind,
                1,
                Instant.MAX,
                false,
                Optional.empty());
        return new Claim(ids.incrementAndGet(), 1, subscription, "", Claim.Scope.CHANGES, 0);
    }

    private static <T> T next(BlockingQueue<T> queue) throws InterruptedException {
        return requireNonNull(queue.poll(30, TimeUnit.SECONDS), "Nothing came");
    }

    @Test
    void theOthersPassASubscriberWhoseNotifiesDoNotGetMade() throws InterruptedException {
        List<Claim> stuck = Stream.generate(() -> claim("a", "held")).limit(20).toList();
        Claim behind = claim("b", "");
        Claim later = claim("c", "");

        delivery.send(Stream.concat(stuck.stream(), Stream.of(behind)).toList());
        delivery.send(List.of(claim("a", "held"), later));

        assertThat(List.of(next(done), next(done))).containsExactly(behind, later);
        assertThat(delivery.backlogged())
                .containsExactly(stuck.get(0).subscription().subscriber());
        held.release(21);
        for (int i = 0; i < 21; i++) {
            next(done);
        }
        assertThat(unsent).isEmpty();
    }

    @Test
    void manyNotifiesThatAreEachWithinTheShareAddUp() throws InterruptedException {
        Claim third = claim("a", "held");
        Claim other = claim("b", "");

        delivery.sendHere(List.of(claim("a", "slow"), claim("a", "slow"), third, other));

        assertThat(done).hasSize(3).endsWith(other);
        held.release();
        assertThat(List.of(next(done), next(done), next(done), next(done))).endsWith(third);
    }

    @Test
    void oneBacklogDoesNotHoldUpAnother() throws InterruptedException {
        delivery.sendHere(List.of(claim("a", "slow"), claim("a", "slow"), claim("b", "slow"), claim("b", "slow")));
        done.clear();
        Claim other = claim("b", "");

        delivery.sendHere(List.of(claim("a", "held"), claim("a", "held"), claim("a", "held"), other));

        assertThat(next(done)).isEqualTo(other);
    }

    @Test
    void largeNotifiesWaitForAnswersAndNotForEver() throws InterruptedException {
        Claim large = claim("a", "large");
        Claim second = claim("a", "");
        delivery.sendHere(List.of(large, second));

        now.addAndGet(Worker.LEASE.toNanos() + 1);
        delivery.tidy();
        assertThat(unsent).containsExactly(second);

        Claim third = claim("a", "");
        delivery.sendHere(List.of(third));
        next(answers).run();
        assertThat(List.of(next(done), next(done))).containsExactlyInAnyOrder(large, third);
    }

    @Test
    void aBacklogEndsWhenItsSubscriberHasBeenCheapForAWhile() {
        delivery.sendHere(List.of(claim("a", "slow"), claim("a", "slow")));
        Claim later = claim("a", "");

        now.addAndGet(FairDelivery.BACKLOG_KEPT.toNanos() + 1);
        delivery.tidy();
        delivery.sendHere(List.of(later));

        assertThat(threads).containsEntry(later, Thread.currentThread());
    }

    @Test
    void theClaimsOfABatchThatBreaksAreGivenUp() {
        List<Claim> batch = List.of(claim("a", "broken"), claim("b", ""));

        assertThatThrownBy(() -> delivery.send(batch)).hasCauseInstanceOf(StackOverflowError.class);

        assertThat(unsent).containsExactlyElementsOf(batch);
    }
}
