"""The book's papers. Every list, figure and count of them starts here."""

from dataclasses import dataclass
from typing import Literal

Paper = Literal[
    "cribari_cassiano", "trompieri_castelar_linhares", "lima", "aragon_medeiros", "bedim_lima"
]


@dataclass(frozen=True)
class About:
    """A paper's authors and title, its chapter's file and question, and its sample in years."""

    authors: str
    title: str
    chapter: str
    question: str
    years: tuple[float, float]


ABOUT: dict[Paper, About] = {
    "cribari_cassiano": About(
        "Cribari-Neto and Cassiano",
        "Uma análise da dinâmica inflacionária brasileira",
        "persistence",
        "Is inflation inertial?",
        (1944.1, 2003.5),
    ),
    "trompieri_castelar_linhares": About(
        "Trompieri, Castelar and Linhares",
        "Núcleo da inflação: uma aplicação do modelo de tendências comuns para o Brasil",
        "core",
        "Where is inflation heading?",
        (1994.5, 2008),
    ),
    "lima": About(
        "Lima",
        "Inflação e ativos financeiros no Brasil: uma análise de auto-regressão vetorial",
        "bvar",
        "Did money drive inflation?",
        (1971.1, 1986),
    ),
    "aragon_medeiros": About(
        "Aragón and Medeiros",
        "Estimação da Curva de Phillips Novo-Keynesiana para o Brasil: uma análise econométrica "
        "robusta a problemas de identificação",
        "phillips",
        "Past or future?",
        (2002.2, 2016),
    ),
    "bedim_lima": About(
        "Bedim and Lima",
        "Estimativas da Curva de Phillips Híbrida Novo Keynesiana para o Brasil: um modelo de "
        "autorregressão univariado não causal",
        "noncausal",
        "Which way does time run?",
        (1996, 2014.75),
    ),
}
