"""Simulated experiments of each kind that can be analysed."""

from itertools import product

import numpy as np
import pandas as pd

import qcdesigns


def filled(sheet, truth, seed=0, noise=1.0):
    """A run sheet's frame with results. `truth` takes a function from a name to its coding."""
    frame = sheet.to_frame()
    rng = np.random.default_rng(seed)

    def coded(name):
        _, low, high = next(factor for factor in sheet.factors if factor.name == name)
        texts = frame[name].astype(str).str.removesuffix(".0")
        return (texts == high).astype(int) - (texts == low)

    frame["Response"] = (50 + truth(coded) + rng.normal(0, noise, len(frame))).round(2)
    return frame


def plain(label, **options):
    sheet = qcdesigns.sheet(label, seed=1, **options)
    return filled(sheet, lambda x: 3 * x("X2") - 2.5 * x("X5") + 2 * x("X2") * x("X5"))


def blocked_with_centres():
    factors = [("Oven", 180, 220), ("Salt", 0.5, 1.5), ("Tin", "glass", "steel"), ("Rest", 30, 60)]
    sheet = qcdesigns.sheet(runs=16, factors=factors, seed=2, blocks=2, center_points=8)
    frame = filled(sheet, lambda x: 3 * x("Oven") + 2 * x("Tin") - 2 * x("Oven") * x("Tin"))
    frame["Response"] += 6 * frame.Block + 4 * (1 - frame.CenterPt)
    return frame.round(2)


def with_lost_runs():
    frame = plain("qc-32-9-a")
    frame.loc[[3, 17], "Response"] = np.nan
    return frame


def supersaturated():
    half = qcdesigns.design("qc-32-24-a").matrix
    frame = pd.DataFrame(half[half[:, 0] > 0, 2:][:14]).add_prefix("F")
    frame = frame.loc[:, frame.nunique() == 2]
    noise = np.random.default_rng(3).normal(size=len(frame))
    return frame.assign(Response=(20 + 6 * frame.F1 - 5 * frame.F6 + noise).round(2))


def ambiguous(seed=0):
    """In this design C:E, the true interaction, is aliased with A:B and D:F."""
    sheet = qcdesigns.sheet(generators="E=ABC F=ABD", seed=1)
    return filled(sheet, ambiguous_truth, seed, noise=0.7)


def ambiguous_truth(x):
    return 4 * x("A") + 3 * x("C") + 3 * x("C") * x("E")


def three_levels():
    """Three suppliers, three doses and two tins, all run twice."""
    runs = list(product(["Acme", "Birch", "Cole"], [10, 20, 40], ["glass", "steel"]))
    frame = pd.DataFrame(2 * runs, columns=["Supplier", "Dose", "Tin"])
    dose, noise = (frame.Dose - 25) / 15, np.random.default_rng(0).normal(size=36)
    truth = 50 + 4 * (frame.Supplier == "Cole") + 2 * dose - 4 * dose**2
    return frame.assign(Response=(truth + noise).round(2))


KINDS = {
    "plain": lambda: plain("qc-16-12-a"),
    "regular": lambda: plain("reg-16-12-a"),
    "replicated in blocks": lambda: plain("qc-16-6-a", replicates=2, blocks=2),
    "centre runs": blocked_with_centres,
    "lost runs": with_lost_runs,
    "supersaturated": supersaturated,
    "ambiguous": ambiguous,
    "three levels": three_levels,
    "noise": lambda: filled(qcdesigns.sheet("qc-32-20-a", seed=1), lambda x: 0),
}


def strength_and_cost():
    """Strength depends on Heat and Press. Cost depends on Speed and Glue, and can be negative."""
    factors = [
        ("Heat", 120, 160),
        ("Press", 2, 6),
        ("Speed", 1000, 3000),
        ("Glue", "hide", "resin"),
    ]
    sheet = qcdesigns.sheet(runs=16, factors=factors, seed=5)
    frame = filled(sheet, lambda x: 6 * x("Heat") + 4 * x("Press"), noise=0.4)
    cost = filled(sheet, lambda x: 5 * x("Speed") + 3 * x("Glue"), seed=1, noise=0.3).Response
    return frame.rename(columns={"Response": "Strength"}).assign(Cost=(cost - 45).round(2))


BENDING_FACTORS = [("Temp", 150, 190), ("Time", 20, 40), ("pH", 5, 7), ("Speed", 100, 300)]


def with_bend(frame):
    """Speed peaks at its centre, so it has a bend and no slope."""
    temp, time, speed = (frame.Temp - 170) / 20, (frame.Time - 30) / 10, (frame.Speed - 200) / 100
    noise = np.random.default_rng(len(frame)).normal(0, 0.2, len(frame))
    truth = 80 + 4 * temp - 3 * time - 5 * speed**2 + noise
    return frame.assign(Response=frame.Response.astype(float).fillna(truth.round(2)))
