"""EEGNet-8,2 (Lawhern et al., 2018), as a scikit-learn classifier. It needs PyTorch."""

from copy import deepcopy
from fractions import Fraction
from typing import Self

import numpy as np
import torch
from scipy.signal import resample_poly
from sklearn.base import BaseEstimator, ClassifierMixin
from torch import nn

RATE_HZ = 128  # the rate that the paper's kernel and pooling sizes are for
TEMPORAL, DEPTH, DROPOUT = 8, 2, 0.5
SPATIAL_NORM, OUTPUT_NORM = 1.0, 0.25
BATCH, STOPPING_SHARE = 16, 0.2


def network(channels: int, samples: int, classes: int) -> nn.Sequential:
    maps = TEMPORAL * DEPTH
    return nn.Sequential(
        *(nn.ZeroPad2d((31, 32, 0, 0)), nn.Conv2d(1, TEMPORAL, (1, 64), bias=False), nn.BatchNorm2d(TEMPORAL)),
        *(nn.Conv2d(TEMPORAL, maps, (channels, 1), groups=TEMPORAL, bias=False), nn.BatchNorm2d(maps)),
        *(nn.ELU(), nn.AvgPool2d((1, 4)), nn.Dropout(DROPOUT)),
        *(nn.ZeroPad2d((7, 8, 0, 0)), nn.Conv2d(maps, maps, (1, 16), groups=maps, bias=False)),
        *(nn.Conv2d(maps, maps, 1, bias=False), nn.BatchNorm2d(maps)),
        *(nn.ELU(), nn.AvgPool2d((1, 8)), nn.Dropout(DROPOUT)),
        *(nn.Flatten(), nn.Linear(maps * (samples // 32), classes)),
    )


class EEGNet(ClassifierMixin, BaseEstimator):
    """Training stops early on the last fifth of each class's training trials, and keeps the best epoch's weights."""

    def __init__(self, rate_hz: float, epochs: int = 200, patience: int = 30, random_state: int = 0) -> None:
        self.rate_hz, self.epochs, self.patience, self.random_state = rate_hz, epochs, patience, random_state

    def _inputs(self, x: np.ndarray) -> torch.Tensor:
        ratio = Fraction(RATE_HZ / self.rate_hz).limit_denominator(1000)
        return torch.tensor(
            resample_poly(x / self.scale_, ratio.numerator, ratio.denominator, axis=-1)[:, None], dtype=torch.float32
        )

    def fit(self, x: np.ndarray, y: np.ndarray) -> Self:
        self.classes_, codes = np.unique(y, return_inverse=True)
        self.scale_ = float(np.median(x.std(axis=-1)))
        inputs, targets = self._inputs(x), torch.tensor(codes)
        stopping = torch.zeros(len(y), dtype=torch.bool)
        for rows in (np.flatnonzero(codes == code) for code in range(len(self.classes_))):
            stopping[rows[-max(round(STOPPING_SHARE * len(rows)), 1) :]] = True
        with torch.random.fork_rng():
            torch.manual_seed(self.random_state)
            self.network_ = network(inputs.shape[2], inputs.shape[3], len(self.classes_))
            self._train(inputs[~stopping], targets[~stopping], inputs[stopping], targets[stopping])
        return self

    def _train(self, x: torch.Tensor, y: torch.Tensor, stop_x: torch.Tensor, stop_y: torch.Tensor) -> None:
        net = self.network_
        optimiser, loss = torch.optim.Adam(net.parameters()), nn.CrossEntropyLoss()
        best_loss, best_epoch, best_state = np.inf, 0, deepcopy(net.state_dict())
        for epoch in range(self.epochs):
            net.train()
            for batch in torch.randperm(len(y)).split(BATCH):
                optimiser.zero_grad()
                loss(net(x[batch]), y[batch]).backward()
                optimiser.step()
                with torch.no_grad():
                    for layer, norm in [(net[3], SPATIAL_NORM), (net[-1], OUTPUT_NORM)]:
                        layer.get_parameter("weight").renorm_(2, 0, norm)
            with torch.no_grad():
                current = loss(net.eval()(stop_x), stop_y).item()
            if current < best_loss:
                best_loss, best_epoch, best_state = current, epoch, deepcopy(net.state_dict())
            elif epoch - best_epoch >= self.patience:
                break
        net.load_state_dict(best_state)

    def predict_proba(self, x: np.ndarray) -> np.ndarray:
        with torch.no_grad():
            return torch.softmax(self.network_.eval()(self._inputs(x)).double(), dim=1).numpy()

    def predict(self, x: np.ndarray) -> np.ndarray:
        return self.classes_[self.predict_proba(x).argmax(axis=1)]
