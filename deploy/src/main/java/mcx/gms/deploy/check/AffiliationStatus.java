package mcx.gms.deploy.check;

/** A client's subscription to its user's affiliations, each step of which has a NOTIFY of its own. */
final class AffiliationStatus {
    private final ProbeSubscription subscription;

    /** Subscribes, and finds the client in the first NOTIFY. */
    AffiliationStatus(ProbeClient client) {
        subscription = client.subscribeToAffiliations();
        subscription.expect(client.id);
    }

    void expectAffiliated() {
        subscription.expect("status=\"affiliating");
        subscription.expect("status=\"affiliated");
    }

    /** And then unsubscribes. */
    void expectLoggedOff() {
        subscription.expect("status=\"deaffiliating");
        subscription.expect("</presence>");
        subscription.unsubscribe();
    }
}
