% The credit bureau labels customers.
flagged :- missed_payment.
flagged :- high_debt, not guarantor.
discount :- long_customer, not high_debt.
