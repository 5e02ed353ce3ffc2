package mcx.gms.deploy.check;

import static mcx.gms.deploy.check.Steps.require;

import java.util.List;
import mcx.gms.deploy.Failure;
import mcx.gms.peer.BodyPart;

/** A client's subscription, whose NOTIFYs it reads in the clear. */
final class ProbeSubscription {
    private final SipProbe.Call dialog;
    private final String event;
    private final Protection protection;
    private final Leftovers leftovers;

    /** Subscribes. */
    ProbeSubscription(
            SipProbe.Call dialog, String event, Protection protection, List<BodyPart> parts, Leftovers leftovers) {
        this.leftovers = leftovers;
        this.dialog = dialog;
        this.event = "Event: " + event;
        this.protection = protection;
        dialog.send("SUBSCRIBE", List.of(this.event, "Expires: 60"), protection.sign(parts));
        leftovers.add(this, this::abandon);
    }

    /** The XML of the next NOTIFY. */
    String next() {
        SipMessage notify = dialog.nextNotify();
        return protection.open(notify.parts()).stream()
                .findFirst()
                .orElseThrow(() ->
                        new Failure("The NOTIFY has no XML, and the state " + notify.header("Subscription-State")))
                .content()
                .toText();
    }

    void expect(String content) {
        String body = next();
        require(body.contains(content), "The NOTIFY lacks " + content + ":\n" + body);
    }

    void unsubscribe() {
        dialog.send("SUBSCRIBE", List.of(event, "Expires: 0"), List.of());
        expectEnd();
    }

    void expectEnd() {
        String state = dialog.nextNotify().header("Subscription-State");
        require(state.startsWith("terminated"), "The last NOTIFY has the state " + state);
        leftovers.remove(this);
    }

    /** Unsubscribes whatever has happened meanwhile. */
    private void abandon() {
        boolean open =
                dialog.ask("SUBSCRIBE", List.of(event, "Expires: 0"), List.of()).startsWith("SIP/2\\.0 200");
        while (open) {
            open = !dialog.nextNotify().header("Subscription-State").startsWith("terminated");
        }
    }
}
