package mcx.gms.sip.container.stack;

import static java.util.concurrent.CompletableFuture.completedFuture;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.text.ParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Consumer;
import java.util.logging.Logger;
import java.util.stream.Stream;
import javax.sip.message.Response;
import mcx.gms.sip.container.ContainerSettings;
import mcx.gms.sip.container.FinalResponse;
import mcx.gms.sip.container.OutgoingRequest;
import mcx.gms.sip.container.dns.Dns;

/** Sends each request to one target after another, until one does not fail (RFC 3261 8.1.2, 18.1.1, RFC 3263 4.3). */
public final class Requests {
    private static final Logger LOG = Logger.getLogger(Requests.class.getName());

    /** A larger request must try a transport with congestion control first. */
    private static final int UDP_SAFE_BYTES = 1300;

    private static final int MAX_ACCEPTED_CALLS = 50_000;

    /** What is done at one target. */
    private interface Transaction {
        CompletableFuture<Outcome> start(RequestText.Wire wire, Target target);
    }

    private final ContainerSettings settings;
    private final Stack stack;
    private final Dns dns;
    private final Locator locator;
    private final TargetHealth health;

    /** By Call-ID, the target that has accepted an INVITE. Its ACK gets no response that could show a wrong choice. */
    private final Cache<String, Target> accepted;

    /** The stack must be listening. */
    public Requests(ContainerSettings settings, Stack stack) {
        this.settings = settings;
        this.stack = stack;
        dns = new Dns(settings.dnsServers(), stack.loops());
        locator = new Locator(
                dns,
                Stream.of("UDP", "TCP", "TLS")
                        .filter(name -> stack.connector(name).isPresent())
                        .toList(),
                connector("UDP").boundAddress());
        health = new TargetHealth(settings.t1());
        accepted = Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumSize(MAX_ACCEPTED_CALLS)
                .expireAfterWrite(settings.t1().multipliedBy(Retransmission.TIMEOUT_IN_T1))
                .build();
    }

    public CompletionStage<FinalResponse> send(OutgoingRequest request) {
        return deliver(
                request,
                Optional.empty(),
                (wire, target) -> stack.clientTransactions().start(wire));
    }

    /** Returns the action that cancels it. */
    public Runnable invite(OutgoingRequest request, Consumer<FinalResponse> responses) {
        CompletableFuture<Void> cancelled = new CompletableFuture<>();
        Transaction transaction = (wire, target) -> {
            if (cancelled.isDone()) {
                return completedFuture(Outcome.NOT_AWAITED);
            }
            ClientInvite invite = new ClientInvite(wire, acceptance -> {
                accepted.put(callId(request), target);
                responses.accept(acceptance);
            });
            CompletableFuture<Outcome> outcome = invite.start();
            cancelled.minimalCompletionStage().thenRun(invite::cancel);
            return outcome;
        };
        deliver(request, Optional.empty(), transaction).thenAccept(response -> {
            if (response.status() >= Response.MULTIPLE_CHOICES) {
                responses.accept(response);
            }
        });
        return () -> cancelled.complete(null);
    }

    /** One that cannot be sent is lost, and the 2xx comes again. */
    public void acknowledge(OutgoingRequest ack) {
        deliver(ack, Optional.ofNullable(accepted.getIfPresent(callId(ack))), (wire, target) -> {
            wire.link().write(wire.bytes());
            return completedFuture(Outcome.NOT_AWAITED);
        });
    }

    public void close() {
        dns.close();
    }

    private CompletionStage<FinalResponse> deliver(
            OutgoingRequest request, Optional<Target> earlier, Transaction transaction) {
        try {
            RequestText text = new RequestText(request);
            return attempt(text, targets(text, earlier), transaction, Outcome.UNREACHABLE)
                    .exceptionally(Requests::unreachable)
                    .thenApply(Outcome::response);
        } catch (ParseException | RuntimeException e) {
            return completedFuture(unreachable(e).response());
        }
    }

    /** An address is one target. A name has the sender's socket first, and then what DNS gives. */
    private Targets targets(RequestText text, Optional<Target> earlier) {
        NextHop hop = text.hop();
        boolean needsStream = text.size() > UdpConnector.MAX_DATAGRAM;
        boolean named = hop.address().isEmpty();
        Connector connector = connector(hop.transport().orElse("UDP"));
        List<Candidate> candidates = new ArrayList<>();
        Optional<Target> same = earlier.filter(target -> named && hop.admits(target));
        same.ifPresent(candidates::add);
        hop.sender()
                .filter(sender -> sender.isUdp()
                        ? !needsStream
                        : connector.existing(sender.address()).isPresent())
                .ifPresent(candidates::add);
        if (named || candidates.isEmpty()) {
            candidates.addAll(locator.candidates(hop));
        }
        return new Targets(
                candidates,
                target -> !named || same.equals(Optional.of(target)) || health.admits(target),
                target -> needsStream && target.isUdp() ? target.overTcp() : target);
    }

    private CompletableFuture<Outcome> attempt(
            RequestText text, Targets targets, Transaction transaction, Outcome last) {
        return targets.next().thenCompose(next -> {
            if (next.isEmpty()) {
                return completedFuture(last);
            }
            Target target = next.get();
            long sent = System.nanoTime();
            return link(target, text)
                    .thenCompose(link -> transaction.start(text.over(link, settings), target))
                    .exceptionally(Requests::unreachable)
                    .thenCompose(outcome -> {
                        if (text.hop().address().isEmpty()) {
                            health.note(target, sent, outcome);
                        }
                        return outcome.isFailure()
                                ? attempt(text, targets, transaction, outcome)
                                : completedFuture(outcome);
                    });
        });
    }

    /** A connection that a peer has opened has shown no certificate, so it serves no name that it has not sent itself. */
    private CompletableFuture<Link> link(Target target, RequestText text) {
        NextHop hop = text.hop();
        Connector connector = connector(target.transport());
        boolean isSender = hop.sender().equals(Optional.of(target));
        if (!target.isUdp()) {
            return connector
                    .existing(target.address())
                    .filter(open -> isSender || hop.address().isPresent())
                    .map(CompletableFuture::completedFuture)
                    .orElseGet(() -> connector.connect(target));
        }
        if (text.size() <= UDP_SAFE_BYTES || hop.isBehindNat()) {
            return connector.connect(target);
        }
        Target listener = isSender ? hop.at(target.address().getAddress()) : target;
        return connector("TCP").connect(listener.overTcp()).exceptionallyCompose(refused -> connector.connect(target));
    }

    private Connector connector(String transport) {
        return stack.connector(transport).orElseThrow(() -> new IllegalArgumentException("No transport " + transport));
    }

    private static String callId(OutgoingRequest request) {
        return request.headers().stream()
                .filter(header -> header.startsWith("Call-ID:"))
                .findFirst()
                .orElse("");
    }

    private static Outcome unreachable(Throwable cause) {
        LOG.fine(() -> "A request cannot be sent: "
                + cause.toString().lines().findFirst().orElse(""));
        return Outcome.UNREACHABLE;
    }
}
