package mcx.gms.deploy.check;

import static mcx.gms.deploy.check.Steps.expect;
import static mcx.gms.deploy.check.Steps.require;
import static mcx.gms.deploy.check.Steps.step;
import static mcx.gms.deploy.check.Steps.stepFor;

import java.util.List;
import mcx.gms.config.Settings;
import mcx.gms.deploy.Failure;
import mcx.gms.identity.McpttId;

/** One group from its creation to its deletion, as its owner sees it. */
final class GroupLife {
    private final McpttId proxy;
    private final List<ProbeClient> members;
    private final ProbeClient owner;
    private final ScratchGroup group;

    /** The first member owns the group. */
    GroupLife(Settings settings, List<ProbeClient> members) {
        this.proxy = settings.psi().subscriptionProxy();
        this.members = members;
        this.owner = members.get(0);
        this.group = new ScratchGroup(
                settings,
                owner.xcap,
                members.stream().map(member -> member.user).toList());
    }

    void run() {
        step("create a group", group::create);
        try {
            ProbeSubscription changes = stepFor("subscribe to it", () -> owner.subscribe(proxy, group.byGroupId()));
            step("get the first NOTIFY", () -> changes.expect("new-etag=\"" + group.etag() + "\""));
            String before = group.etag();
            step("change the group", () -> group.write("Changed"));
            step(
                    "get a NOTIFY of the change",
                    () -> changes.expect("previous-etag=\"" + before + "\" new-etag=\"" + group.etag() + "\""));
            step(
                    "read it by its group ID",
                    () -> require(
                            group.read().equals(group.xml("Changed", "")), "The document is not the one written"));
            step("get its key as each member, with keys from the KMS", () -> group.requireOneKey(members));
            affiliate();
            step("delete it", () -> expect(group.delete(), 200));
            step("get a NOTIFY of the deletion", () -> changes.expect("previous-etag=\"" + group.etag() + "\"/>"));
            step("unsubscribe", changes::unsubscribe);
        } catch (Failure failure) {
            group.delete();
            throw failure;
        }
    }

    private void affiliate() {
        step("log on", owner::logOn);
        AffiliationStatus status = stepFor("subscribe to the own affiliations", () -> new AffiliationStatus(owner));
        step("affiliate to the group", () -> owner.affiliate(group.id()));
        step("get the NOTIFYs affiliating and affiliated", status::expectAffiliated);
        step("log off, and get the NOTIFY deaffiliating", () -> {
            owner.logOff();
            status.expectLoggedOff();
        });
    }
}
