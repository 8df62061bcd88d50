section-1:
  what: The aim, which is to weigh past against future from inflation alone.
  see: noncausal
section-2:
  what: The theory of the Phillips curve, and the evidence on it.
  see: bedim_lima-calvo
section-2.1:
  what: From sticky prices to the hybrid curve.
  see: bedim_lima-calvo
equation-2.1:
  what: The price level, as an average of old and new prices.
  see: bedim_lima-calvo
equation-2.2:
  what: A new price, as a weighted sum of expected costs.
  see: bedim_lima-calvo
equation-2.3:
  what: The purely forward-looking curve that follows from those two.
  see: bedim_lima-calvo
  code: estimators.phillips.calvo:reduced_form
equation-2.4:
  what: The same, with the output gap in place of cost.
  see: bedim_lima-calvo
equation-2.5:
  what: The hybrid curve, which adds past inflation.
  see: bedim_lima-calvo noncausal-curve
section-2.2:
  what: Earlier estimates of the hybrid curve, abroad and in Brazil.
  omitted: It is a survey, and no result rests on it.
section-3:
  what: Noncausal autoregressions, and their likelihood.
  see: noncausal-future noncausal-scoring
section-3.1:
  what: Where these models come from, and what a dependence on the future can mean.
  see: noncausal-future
section-3.2:
  what: The model, its moving averages, and why its errors must not be normal.
  see: noncausal-future noncausal-tails
  code: estimators.noncausal.process:NoncausalProcess
equation-3.1:
  what: The autoregression with $r$ lags and $s$ leads.
  same: noncausal-model
  code: estimators.noncausal.model:NoncausalAR
equation-3.2:
  what: The condition for stationarity, that neither polynomial has a root on or inside the unit circle.
  see: noncausal-future
  code: estimators.noncausal.process:NoncausalProcess.lead_roots
equation-3.3:
  what: With the leads filtered out, the series is a sum of past errors.
  see: noncausal-filters
equation-3.4:
  what: With the lags filtered out, it is a sum of future errors.
  see: noncausal-filters
equation-3.5:
  what: The series itself is a moving average that runs both ways.
  same: noncausal-ma
  see: fig-footprints
  code: estimators.noncausal.process:NoncausalProcess.ma_weights
equation-3.6:
  what: Today's value depends on the errors that are expected. It is (3.4), with the expectation at $t$ taken on each side.
  see: noncausal-future noncausal-bubble
section-3.3:
  what: How a model with leads can be written with lags alone.
  see: noncausal-causal bedim_lima-roots
  code: estimators.noncausal.process:NoncausalProcess.causal_coefs
equation-3.7:
  what: That causal form, an autoregression of order $r + s$.
  see: noncausal-causal
  code: estimators.noncausal.process:NoncausalProcess.causal_coefs
equation-3.8:
  what: The same with the lag operator.
  same: noncausal-causal
equation-3.9:
  what: Its polynomial, as the product of one for the lags and one for the leads.
  same: noncausal-causal
equation-3.10:
  what: The roots of the first lie outside the unit circle, and those of the second inside it.
  see: noncausal-causal bedim_lima-roots
section-3.4:
  what: The exact likelihood, and the approximation to it that the paper maximises.
  see: noncausal-scoring noncausal-ends
equation-3.11:
  what: The first filtered series holds only errors up to its own date.
  see: noncausal-filters
equation-3.12:
  what: The second holds only errors from its own date on.
  see: noncausal-filters
equation-3.13:
  what: The matrix that turns the data into those two filtered series.
  see: noncausal-filters
  code: estimators.noncausal.ends:end_terms
equation-3.14:
  what: The matrix that then turns the middle of the sample into errors. Its determinant is one.
  see: noncausal-filters
equation-3.15:
  what: The joint density of the three groups, which is a product since they share no error.
  see: noncausal-filters
equation-3.16:
  what: The exact likelihood of the data.
  see: noncausal-filters
  code: estimators.noncausal.ends:end_terms
equation-3.17:
  what: The approximate log-likelihood, which leaves out the two ends.
  same: noncausal-likelihood
  code: estimators.noncausal.kernels:loglike
equation-3.18:
  what: The likelihood's curvature at its peak, whose inverse gives the standard errors.
  code: estimators.noncausal.covariance:Peak.cov
section-4:
  what: The results for Brazil.
  see: noncausal-found
  code: papers.bedim_lima.study:BedimLima._tables
section-4.1:
  what: The IPCA from 1996 to 2014, compounded into quarters and annualised.
  see: noncausal-data noncausal-grouping
  code: papers.bedim_lima.samples:quarters
  omitted: The test for seasonality in footnote 5, whose program we lack. The specification curve tries the data with and without seasons.
graph-1:
  what: That quarterly series.
  see: fig-data
section-4.2:
  what: The choice of the order, and then of its split into lags and leads.
  see: noncausal-found
  code: papers.bedim_lima.steps:estimate
table-1:
  what: Schwarz's criterion (SIC) for an ordinary autoregression of each order. The lowest is at three.
  code: estimators.noncausal.selection:select_order
table-2:
  what: The log-likelihood of each split. The highest has three leads.
  code: estimators.noncausal.selection:select_split
table-3:
  what: The winning model's estimates. We infer that the labels of its last two rows were exchanged in print.
  see: noncausal-found
  code: estimators.noncausal.model:NoncausalAR.fit
equation-4.1:
  what: The winning model, written out.
  see: bedim_lima-roots
graph-2:
  what: Its residuals.
  see: bedim_lima-residuals
section-4.3:
  what: The winning model's roots, and its causal form.
  see: bedim_lima-roots
equation-4.2:
  what: Equation (4.1) with the lag operator.
  see: bedim_lima-roots
equation-4.3:
  what: Its characteristic equation.
  see: bedim_lima-roots
  code: estimators.noncausal.process:NoncausalProcess.lead_roots
equation-4.4:
  what: The characteristic equation of its causal form.
  see: bedim_lima-roots
equation-4.5:
  what: The causal form itself.
  see: bedim_lima-roots
  code: estimators.noncausal.process:NoncausalProcess.causal_coefs
section-4.4:
  what: How the hybrid curve becomes a noncausal autoregression.
  see: noncausal-disguise noncausal-rational
equation-4.6:
  what: The hybrid curve, with two free weights.
  same: noncausal-curve
equation-4.7:
  what: The curve with actual inflation in place of its expectation, and the rest swept into one term.
  same: noncausal-swept
equation-4.8:
  what: The same, divided by the forward weight and moved back a quarter, so that it has lags alone.
  see: noncausal-swept
equation-4.9:
  what: The two roots of its polynomial, in terms of the weights. The chapter gives the weights in terms of the roots.
  see: noncausal-map noncausal-mixed
  code: estimators.noncausal.result:NoncausalARResult.phillips_weights
equation-4.10:
  what: The curve factored into one lag and one lead.
  see: noncausal-disguise
equation-4.11:
  what: That equation's error, which is the swept term rescaled.
  see: noncausal-full
equation-4.12:
  what: An autoregression for the swept term, with lags and leads of its own.
  same: noncausal-gap
equation-4.13:
  what: The two autoregressions multiplied together.
  same: noncausal-full
equation-4.14:
  what: Their product, as the model (3.1) for inflation.
  same: noncausal-full
equation-4.15:
  what: With no lags, the forward weight is the coefficient of one factor of the leads.
  see: noncausal-map
  code: estimators.noncausal.result:NoncausalARResult.phillips_weights
section-4.5:
  what: Brazil's Phillips curve, read from the winning model.
  see: noncausal-found
equation-4.16:
  what: Equation (4.13) without its lags.
  see: noncausal-full
equation-4.17:
  what: The estimated polynomial, factored.
  same: noncausal-factors
  code: estimators.noncausal.result:NoncausalARResult.phillips_weights
equation-4.18:
  what: The resulting curve, which looks only forward.
  see: noncausal-found bedim_lima-calvo
equation-4.19:
  what: The same curve, with actual inflation and a forecast error.
  see: noncausal-swept
table-4:
  what: The forward weight with its standard error, and the last two rows of Table 3 again.
  code: estimators.noncausal.result:NoncausalARResult.phillips_weights
section-5:
  what: The conclusion, that expectations were the main force behind Brazilian inflation.
  see: noncausal-verdict scorecard
  code: papers.bedim_lima.study:BedimLima.evidence
text:
  what: The test of normality in footnote 8, and the roots and coefficients of sections 4.3 and 4.5.
  code: papers.bedim_lima.entries:entries
