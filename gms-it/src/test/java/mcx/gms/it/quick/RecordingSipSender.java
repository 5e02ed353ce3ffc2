package mcx.gms.it.quick;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentLinkedQueue;
import mcx.gms.it.rig.Message;
import mcx.gms.sip.container.FinalResponse;
import mcx.gms.sip.servlet.SipTransport;
import mcx.gms.subscription.Dialog;

/** Takes the container's place for the requests that a server sends. It keeps each, and hands it to its first hop. */
public final class RecordingSipSender implements SipTransport {
    private record Transaction(Message request, CompletableFuture<FinalResponse> response) {}

    private final Queue<Transaction> transactions = new ConcurrentLinkedQueue<>();
    private final int port;

    RecordingSipSender(int port) {
        this.port = port;
    }

    /** The requests so far that have this text, oldest first. */
    public List<Message> sent(String text) {
        return transactions.stream()
                .map(Transaction::request)
                .filter(request -> request.headerLines().toString().contains(text)
                        || request.body().contains(text))
                .toList();
    }

    /** Ends each request that is still unanswered as timer F would. Nothing times out by itself here. */
    public void timeOut() {
        List.copyOf(transactions)
                .forEach(sent -> sent.response().complete(FinalResponse.local(408, "Request Timeout")));
    }

    @Override
    public String host() {
        return "127.0.0.1";
    }

    @Override
    public CompletionStage<FinalResponse> send(
            String method, Dialog dialog, long sequence, List<String> headers, String body) {
        byte[] content = body.getBytes(UTF_8);
        List<String> lines = new ArrayList<>(List.of(
                "Via: SIP/2.0/UDP " + host() + ":" + port + ";branch=z9hG4bK" + UUID.randomUUID(),
                "From: " + dialog.localParty(),
                "To: " + dialog.remoteParty(),
                "Call-ID: " + dialog.id().callId(),
                "CSeq: " + sequence + " " + method,
                "Contact: <sip:" + host() + ":" + port + ">",
                "Content-Length: " + content.length));
        lines.addAll(headers);
        Transaction sent = new Transaction(
                new Message(method + " " + dialog.remoteTarget() + " SIP/2.0", lines, content),
                new CompletableFuture<>());
        transactions.add(sent);
        SipNetwork.INSTANCE.send(firstHop(dialog), sent.request(), text -> {
            Message response = Message.of(text.getBytes(UTF_8));
            sent.response()
                    .complete(new FinalResponse(
                            response.status(),
                            response.startLine().split(" ", 3)[2],
                            response::headers,
                            response.body()));
        });
        return sent.response();
    }

    private static int firstHop(Dialog dialog) {
        String hop = dialog.routeSet().stream().findFirst().orElse(dialog.remoteTarget());
        return hop.contains("127.0.0.1:") ? Integer.parseInt(hop.replaceFirst(".*127\\.0\\.0\\.1:(\\d+).*", "$1")) : 0;
    }
}
