"""The six decoders, as scikit-learn pipelines on trials x channels x samples."""

from pyriemann.spatialfilters import CSP
from pyriemann.tangentspace import TangentSpace
from sklearn.feature_selection import SelectKBest
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import Pipeline, make_pipeline

from rehabflow.decoding.filter_bank import (
    BandCovariances,
    BankCSP,
    SwarmLDA,
    mutual_information,
    shrunk_covariances,
    shrunk_lda,
)
from rehabflow.decoding.settings import Decoding
from rehabflow.decoding.transfer import PooledTangent


def make_decoder(name: str, rate_hz: float, settings: Decoding, seed: int) -> Pipeline:
    """The first step works on each trial alone and learns nothing, so it can run once for all folds.

    `transfer` starts with no pool: give it one through the parameters `pool_x` and `pool_y` of its last step.
    """
    if name == "eegnet":
        from rehabflow.decoding.eegnet import EEGNet

        return make_pipeline("passthrough", EEGNet(rate_hz, settings.eegnet_epochs, settings.eegnet_patience, seed))
    average = settings.reference == "average"
    bank, features = (
        BandCovariances(rate_hz, settings.band_hz, settings.bank_width_hz, average),
        BankCSP(settings.bank_filters),
    )
    informative = SelectKBest(mutual_information, k=settings.bank_features)
    steps = {
        "csp_lda": [shrunk_covariances(average), CSP(settings.csp_filters), shrunk_lda()],
        "fbcsp_lda": [bank, features, informative, shrunk_lda()],
        "fbcsp_pso_lda": [
            bank,
            SwarmLDA(features, settings.swarm_particles, settings.swarm_iterations, random_state=seed),
        ],
        "tangent_lr": [shrunk_covariances(average), TangentSpace(), LogisticRegression(max_iter=1000)],
        "transfer": [shrunk_covariances(), PooledTangent(pool_worth=settings.pool_worth)],
    }
    return make_pipeline(*steps[name])
