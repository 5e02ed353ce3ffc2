package mcx.gms.call;

import jakarta.inject.Inject;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import mcx.gms.config.Settings;
import mcx.gms.identity.GroupId;
import mcx.gms.identity.McpttId;
import mcx.gms.mcpttinfo.McpttInfo;
import mcx.gms.peer.BodyPart;
import mcx.gms.peer.SipPeers;

/** Asks partners, with OPTIONS, whether a member of their constituent may call the temporary group (TS 24.379 6.3.5.2 step 8). */
@Singleton
final class PartnerAuthorisation {
    static final String AUTHORIZED = "147 user is authorized to initiate a temporary group call";

    private static final Pattern KEPT = Pattern.compile("\"((?:106|109|119) [^\"]*+)\"");

    private final AffiliatedMembers affiliated;
    private final Invitees invitees;
    private final SipPeers peers;
    private final McpttId own;

    @Inject
    PartnerAuthorisation(AffiliatedMembers affiliated, Invitees invitees, SipPeers peers, Settings settings) {
        this.affiliated = affiliated;
        this.invitees = invitees;
        this.peers = peers;
        this.own = settings.psi().controlling();
    }

    /** The first of the partners' groups among these whose function says yes. It fails with a refusal if none does. */
    CompletionStage<Party.Constituent> ask(McpttId caller, GroupId temporary, List<GroupId> constituents) {
        CompletableFuture<Party.Constituent> authorising = new CompletableFuture<>();
        CompletionStage<List<SipPeers.Answer>> all = CompletableFuture.completedFuture(List.of());
        for (GroupId group : constituents) {
            Optional<McpttId> function = affiliated.hostOf(group);
            if (function.isPresent()) {
                String info = McpttInfo.broadcast(
                        group.uri(), caller, Optional.of(temporary), Optional.empty(), Optional.empty());
                CompletionStage<SipPeers.Answer> answered = peers.send(new SipPeers.Request(
                                "OPTIONS",
                                own,
                                function.get(),
                                invitees.route(function.get()),
                                Map.of(),
                                List.of(BodyPart.of(McpttInfo.MEDIA_TYPE, info))))
                        .thenApply(answer -> {
                            if (answer.isSuccess() && warns(answer, 147)) {
                                authorising.complete(new Party.Constituent(group, function.get()));
                            }
                            return answer;
                        });
                all = all.thenCombine(
                        answered,
                        (earlier, answer) -> Stream.concat(earlier.stream(), Stream.of(answer))
                                .toList());
            }
        }
        all.whenComplete(
                (answers, failure) -> authorising.completeExceptionally(failure == null ? refusal(answers) : failure));
        return authorising;
    }

    private static CallRefusal refusal(List<SipPeers.Answer> answers) {
        if (answers.stream().anyMatch(answer -> warns(answer, 113))) {
            return CallRefusal.noSuchGroup();
        }
        if (answers.stream().anyMatch(answer -> !answer.isSuccess() && !answer.isRefusal())) {
            return new CallRefusal(403, "A constituent's function has not said whether the user may call");
        }
        return answers.stream()
                .flatMap(answer -> answer.warning().stream())
                .flatMap(warning -> KEPT.matcher(warning).results())
                .reduce((earlier, last) -> last)
                .map(found -> new CallRefusal(403, found.group(1)))
                .orElseGet(CallRefusal::notMember);
    }

    private static boolean warns(SipPeers.Answer answer, int number) {
        return answer.warning()
                .filter(warning -> warning.contains("\"" + number + " "))
                .isPresent();
    }
}
