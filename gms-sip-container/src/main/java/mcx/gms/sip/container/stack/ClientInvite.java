package mcx.gms.sip.container.stack;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import javax.sip.message.Response;
import mcx.gms.sip.container.FinalResponse;
import mcx.gms.sip.container.SipHead;
import org.jspecify.annotations.Nullable;

/** An INVITE client transaction on bytes (RFC 3261 17.1.1, RFC 6026 7.2), with its CANCEL (9.1). */
final class ClientInvite implements ClientTransactions.Waiter {

    private enum State {
        CALLING,
        PROCEEDING,
        ACCEPTED,
        REFUSED
    }

    private final RequestText.Wire wire;
    private final Stack stack;
    private final Consumer<FinalResponse> acceptances;
    private final CompletableFuture<Outcome> outcome = new CompletableFuture<>();
    private State state = State.CALLING;
    private boolean unwanted;
    private @Nullable Retransmission retransmission;
    private Runnable unwatch = () -> {};

    /** @param acceptances gets each 2xx */
    ClientInvite(RequestText.Wire wire, Consumer<FinalResponse> acceptances) {
        this.wire = wire;
        this.stack = wire.link().connector.stack;
        this.acceptances = acceptances;
    }

    synchronized CompletableFuture<Outcome> start() {
        stack.clientTransactions().add(wire.branch(), this);
        transmit(wire.bytes(), Retransmission.TIMEOUT_IN_T1);
        unwatch = wire.link().onClose(() -> fail(Outcome.UNREACHABLE));
        return outcome;
    }

    /** The CANCEL must wait for a provisional response. Until then the INVITE is no longer repeated. */
    synchronized void cancel() {
        if (!unwanted && state == State.PROCEEDING) {
            sendCancel();
        } else if (state == State.CALLING) {
            awaitEnd();
        }
        unwanted = true;
    }

    @Override
    public synchronized void proceeding() {
        if (state == State.CALLING) {
            state = State.PROCEEDING;
            requireNonNull(retransmission).stop();
            if (unwanted) {
                sendCancel();
            }
        }
    }

    @Override
    public synchronized void answered(SipHead head, FinalResponse response) {
        if (head.line("CSeq").orElse("").endsWith("CANCEL")) {
            awaitEnd();
            return;
        }
        boolean first = isOpen();
        boolean accepted = response.status() < Response.MULTIPLE_CHOICES;
        if (first) {
            state = accepted ? State.ACCEPTED : State.REFUSED;
            unwatch.run();
            awaitEnd();
        }
        if (accepted) {
            acceptances.accept(response);
        } else {
            response.header("To").ifPresent(to -> wire.link().write(sibling("ACK", line -> "To: " + to)));
        }
        outcome.complete(Outcome.of(response));
    }

    private boolean isOpen() {
        return state == State.CALLING || state == State.PROCEEDING;
    }

    private void sendCancel() {
        transmit(sibling("CANCEL", line -> line), Retransmission.T2_IN_T1);
    }

    private void transmit(byte[] request, int longest) {
        Runnable send = () -> wire.link().write(request, () -> fail(Outcome.UNREACHABLE));
        replace(
                wire.link().isConnection()
                        ? Retransmission.waiting(stack, this::expire)
                        : Retransmission.start(stack, longest, send, this::expire));
        send.run();
    }

    /** Stays for 64 T1, for responses that are late or repeated. */
    private void awaitEnd() {
        replace(Retransmission.waiting(stack, this::expire));
    }

    private void replace(Retransmission next) {
        Optional.ofNullable(retransmission).ifPresent(Retransmission::stop);
        retransmission = next;
    }

    private synchronized void expire() {
        stack.clientTransactions().remove(wire.branch());
        fail(Outcome.timeout(state == State.PROCEEDING));
    }

    private synchronized void fail(Outcome cause) {
        if (isOpen()) {
            state = State.REFUSED;
            stack.clientTransactions().remove(wire.branch());
            requireNonNull(retransmission).stop();
            unwatch.run();
            outcome.complete(cause);
        }
    }

    /** A request that shares the INVITE's branch, and takes these of its headers. */
    private byte[] sibling(String method, UnaryOperator<String> to) {
        return wire.head()
                .lines()
                .flatMap(line -> switch (line.split("[ :]", 2)[0]) {
                    case "INVITE", "CSeq" -> Stream.of(line.replaceFirst("INVITE", method));
                    case "Via", "Max-Forwards", "Route", "From", "Call-ID" -> Stream.of(line);
                    case "To" -> Stream.of(to.apply(line));
                    default -> Stream.empty();
                })
                .collect(joining("\r\n", "", "\r\nContent-Length: 0\r\n\r\n"))
                .getBytes(UTF_8);
    }
}
