package mcx.gms.kms;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import mcx.gms.config.PsiSettings;
import mcx.gms.identity.McpttId;
import mcx.gms.mikey.KeySet;
import mcx.gms.mikey.KmsCertificate;
import mcx.gms.server.Refusal;

/** One round of requests to the KMS (TS 33.180 D.2). What is held stays, unless the KMS revokes or replaces it. */
final class Renewal {
    private final KmsRequests kms;
    private final PsiSettings psi;
    private final Optional<Holdings> before;
    private final Holdings held;
    private final Instant now;
    private final List<String> failures = new ArrayList<>();
    private final List<String> omissions = new ArrayList<>();

    /** @param before empty until the KMS has given or revoked something */
    Renewal(KmsRequests kms, PsiSettings psi, Optional<Holdings> before, Instant now) {
        this.kms = kms;
        this.psi = psi;
        this.before = before;
        this.held = before.orElse(Holdings.NONE);
        this.now = now;
    }

    /** Gives what is held afterwards. */
    Optional<Holdings> run() {
        return attempt(kms::certificate, failures).flatMap(this::after).or(() -> before);
    }

    KmsState state() {
        return new KmsState(failures, omissions);
    }

    /** Empty if nothing changes. */
    private Optional<Holdings> after(List<Listed<KmsCertificate>> response) {
        Review<KmsCertificate> init = Review.of(response, held.own().stream().toList(), KmsCertificate::checked, now);
        if (Dated.inForce(init.accepted(), now).isEmpty()) {
            failures.addAll(init.causes().isEmpty() ? List.of("It gives no certificate") : init.causes());
        }
        Optional<Dated<KmsCertificate>> own =
                init.all().stream().filter(each -> each.validity().covers(now)).findFirst();
        if (own.isEmpty()) {
            return init.lapsed().isEmpty()
                    ? Optional.empty()
                    : Optional.of(new Holdings(init.all().stream().findFirst(), held.others(), held.keySets()));
        }
        KmsCertificate certificate = own.get().value();
        Holdings fresh = new Holdings(own, others(certificate), keySets(certificate));
        // A new certificate takes over only together with key sets, and does not push out one that still signs.
        boolean isNew = !held.own().map(Dated::value).equals(Optional.of(certificate));
        Holdings former = new Holdings(
                held.own().filter(old -> response.stream().noneMatch(each -> each.revokes(old))),
                held.others(),
                held.keySets());
        return isNew && (fresh.keySets().isEmpty() || (canSign(former) && !canSign(fresh)))
                ? before.map(old -> former)
                : Optional.of(fresh);
    }

    private boolean canSign(Holdings holdings) {
        return holdings.forSigning(psi.gms(), now).isPresent();
    }

    /** The last period's keys are kept, for a message that was made just before its end. */
    private List<Dated<KeySet>> keySets(KmsCertificate own) {
        List<Dated<KeySet>> keySets = held.keySets().stream()
                .filter(old -> old.value().kms().equals(own) && old.value().period() >= own.periodAt(now) - 1)
                .toList();
        for (McpttId identity : Stream.concat(Stream.of(psi.gms()), psi.forClients().stream())
                .distinct()
                .toList()) {
            keySets = withThoseOf(identity, own, keySets);
        }
        return keySets;
    }

    /** Only the GMS's own are a must. The others open key uploads. */
    private List<Dated<KeySet>> withThoseOf(McpttId identity, KmsCertificate own, List<Dated<KeySet>> keySets) {
        List<String> causes = identity.equals(psi.gms()) ? failures : omissions;
        Optional<Review<KeySet>> review = attempt(() -> kms.keySets(identity, own), causes)
                .map(listed -> Review.of(listed, keySets, kms::check, now));
        review.ifPresent(response -> {
            KeyMaterial given = new KeyMaterial(own, List.of(), Dated.inForce(response.accepted(), now));
            if (given.keysOf(identity, now).isPresent()) {
                omissions.addAll(response.faulty());
            } else if (response.causes().isEmpty()) {
                causes.add("It gives no key set of " + identity + " for this key period");
            } else {
                causes.addAll(response.causes());
            }
        });
        return review.map(Review::all).orElse(keySets);
    }

    /** The cache is given whole, so a certificate that it no longer lists is dropped. */
    private List<Dated<KmsCertificate>> others(KmsCertificate own) {
        return attempt(kms::certificateCache, omissions)
                .map(cache -> {
                    List<Dated<KmsCertificate>> listed = held.others().stream()
                            .filter(old -> cache.stream()
                                    .anyMatch(each -> each.subject().equals(old.subject())))
                            .toList();
                    Review<KmsCertificate> review = Review.of(cache, listed, KmsCertificate::checked, now);
                    omissions.addAll(review.causes());
                    return review.all();
                })
                .orElse(held.others())
                .stream()
                .filter(other -> !other.value().uri().equals(own.uri()))
                .toList();
    }

    private static <T> Optional<T> attempt(Supplier<T> request, List<String> causes) {
        try {
            return Optional.of(request.get());
        } catch (Refusal refusal) {
            causes.add(refusal.getMessage());
            return Optional.empty();
        }
    }
}
