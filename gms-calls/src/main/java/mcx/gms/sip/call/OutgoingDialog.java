package mcx.gms.sip.call;

import static java.util.Objects.requireNonNull;

import java.util.HashSet;
import java.util.List;
import java.util.Observer;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.call.CallRefusal;
import mcx.gms.call.Invitation;
import mcx.gms.call.media.Sdp;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.peer.BodyPart;
import mcx.gms.peer.SipPeers;
import mcx.gms.protection.XmlProtection;
import mcx.gms.server.Refusal;
import mcx.gms.sip.container.Contact;
import mcx.gms.sip.container.FinalResponse;
import mcx.gms.sip.servlet.Dialogs;
import mcx.gms.sip.servlet.Parts;
import mcx.gms.sip.servlet.SipEndpoint;
import mcx.gms.sip.servlet.SipPeerSender;
import mcx.gms.subscription.Dialog;

/** A dialog that the server opens. */
final class OutgoingDialog extends InviteDialog {
    private static final int MAX_FORKS = 16;
    private static final int MAX_WARNINGS = 4;
    private static final Pattern WARNING_TEXT = Pattern.compile("\"((?:[^\"\\\\]++|\\\\.)*+)\"");

    private final Invitation invitation;
    private final Dialog unanswered;
    private final CompletableFuture<Runnable> cancel = new CompletableFuture<>();

    /** The tags of those who have accepted. The first is in the call. */
    private final Set<String> forks = new HashSet<>();

    OutgoingDialog(InviteDialogs dialogs, Invitation invitation, String session, String offer, Observer observer) {
        super(
                dialogs,
                SipPeers.start(
                        invitation.from(),
                        invitation.to(),
                        invitation.route().or(dialogs.settings.sip()::outboundProxy)));
        this.invitation = invitation;
        this.observer = observer;
        unanswered = dialog;
        contact = new Contact(session, TAGS + (invitation.toHost() ? "" : ";isfocus"));
        description = offer;
        localSequence = 1;
    }

    /** Writes and sends the INVITE (TS 24.379 6.3.3.1.2). It does not run on the call thread. */
    void send() {
        if (isOver()) {
            return;
        }
        // Only a wrapped element can be encrypted.
        String xml = invitation.sealedWith().isPresent() ? invitation.info() : dialogs.inClear(invitation.info());
        List<BodyPart> info = List.of(BodyPart.of(McpttInfo.MEDIA_TYPE, xml));
        Parts.Written body = Parts.write(Stream.concat(
                        Stream.of(BodyPart.of(Sdp.MEDIA_TYPE, description)),
                        invitation.sealedWith().map(key -> XmlProtection.seal(info, key)).orElse(info).stream())
                .toList());
        List<String> headers = List.of(
                "P-Asserted-Identity: <" + invitation.from() + ">",
                "P-Asserted-Service: " + SipPeerSender.ICSI,
                "Accept-Contact: *;+g.3gpp.mcptt;require;explicit",
                "Accept-Contact: *" + SipEndpoint.FEATURE_TAG + ";require;explicit",
                "Answer-Mode: " + (invitation.manual() ? "Manual" : "Auto"),
                "Allow: " + ALLOW,
                "Supported: " + SessionInterval.OPTION_TAG,
                SessionInterval.HEADER + ": " + SessionInterval.USUAL_SECONDS,
                "Content-Type: " + body.contentType());
        cancel.complete(dialogs.endpoint.invite(
                unanswered,
                1,
                contact,
                headers,
                body.text(),
                response -> dialogs.thread.execute(() -> {
                    if (response.status() < 300) {
                        accepted(response);
                    } else if (!isAnswered()) {
                        lost(refusal(response));
                    }
                })));
    }

    @Override
    boolean isAnswered() {
        return !forks.isEmpty();
    }

    @Override
    boolean isConfirmed() {
        return isAnswered();
    }

    @Override
    void leave(CallRefusal why) {
        if (isAnswered()) {
            sendBye(dialog, ++localSequence, why);
        } else {
            cancel.minimalCompletionStage().thenAccept(Runnable::run);
        }
    }

    /** Every 2xx is acknowledged. One that is too late, or from a second device, then gets a BYE (RFC 3261 13.2.2.4). */
    private void accepted(FinalResponse response) {
        Dialog answered = Dialogs.after(unanswered, response);
        boolean wanted = !isAnswered() && !isOver();
        boolean fresh = forks.size() < MAX_FORKS && forks.add(answered.id().remoteTag());
        if (wanted) {
            dialog = answered;
            dialogs.add(dialog.id(), this);
        }
        dialogs.endpoint.acknowledge(answered, 1);
        if (wanted) {
            time(SessionInterval.granted(
                    response,
                    SessionInterval.USUAL_SECONDS,
                    dialogs.settings.calls().minSession().toSeconds()));
            try {
                Sdp answer = dialogs.sdp(InviteDialogs.body(response), Sdp.Turn.FIRST)
                        .orElseThrow(() -> Refusal.malformed("The 200 has no SDP answer"));
                requireNonNull(observer).answered(answer, warnings(response));
            } catch (Refusal refusal) {
                fail(CallRefusal.unacceptable(refusal));
            }
        } else if (fresh) {
            sendBye(answered, 2, CallRefusal.ending("The call is over, or another device has it"));
        }
    }

    private CallRefusal refusal(FinalResponse response) {
        return redirect(response)
                .map(CallRefusal::new)
                .orElseGet(() -> new CallRefusal(
                        response.status(),
                        warnings(response).stream()
                                .findFirst()
                                .orElse(invitation.to() + " has answered " + response.status())));
    }

    /** TS 24.379 6.3.2.1.10. */
    private Optional<CallRefusal.Redirect> redirect(FinalResponse response) {
        try {
            return Dialogs.contactOf(response)
                    .filter(any -> response.status() == 302)
                    .flatMap(function -> InviteDialogs.body(response)
                            .xml(McpttInfo.MEDIA_TYPE, dialogs.settings.limits().xmlDepth())
                            .map(McpttInfo::new)
                            .flatMap(info -> info.requestUri()
                                    .map(group -> new CallRefusal.Redirect(
                                            new McpttId(function), new GroupId(group), info.associatedGroup()))));
        } catch (Refusal malformed) {
            return Optional.empty();
        }
    }

    private static List<String> warnings(FinalResponse response) {
        return response.headers().apply("Warning").stream()
                .flatMap(warning -> WARNING_TEXT.matcher(warning).results())
                .map(found -> found.group(1).replaceAll("\\\\(.)", "$1"))
                .limit(MAX_WARNINGS)
                .toList();
    }
}
